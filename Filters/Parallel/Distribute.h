// Makes one rank's piece part of a distributed mesh.
#ifndef RBFMesh_Distribute_h
#define RBFMesh_Distribute_h

#include "Filters/Import/Copies.h"
#include "Filters/Import/ImportedMesh.h"

namespace rbfmesh::filters {

/// Names the points, adds the halo, makes the Partition, and arranges for ghost cells and for
/// points that none of this rank's cells use to take their owners' values. `globalIds` has one
/// entry for each point of the mesh, or is empty. Collective.
void Distribute(ImportedMesh& imported, const std::vector<std::int64_t>& globalIds,
                const Copies& copies, Communicator& ranks);

}  // namespace rbfmesh::filters

#endif
