// Makes one point of those that a file repeats.
#ifndef RBFMesh_Joining_h
#define RBFMesh_Joining_h

#include "Core/support/communicator.h"
#include "Filters/Import/ReadCells.h"

namespace rbfmesh::filters {

/// Joins points that coincide: between blocks, between pieces that were appended to one block, on a
/// structured block's own seam, and where no cell of the mesh uses one of them. Two that connected
/// unstructured cells use stay apart, as on a baffle, unless their global ids or ghost marks say
/// that they are one. `globalIds` may be empty. Collective.
///
/// Returns, for each running point, its place in the mesh. Points keep their order.
std::vector<Index> JoinPoints(const Blocks& blocks, const std::vector<std::int64_t>& globalIds,
                              RawMesh& raw, Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
