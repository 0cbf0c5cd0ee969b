// What the solver's file behind a pipeline, and the filter's properties, ask of the boundary.
#ifndef RBFMesh_Conditions_h
#define RBFMesh_Conditions_h

#include "Filters/Files/PatchChoice.h"
#include "Jobs/conditions.h"

namespace rbfmesh::filters {

// All are collective.

/// Empty if the mesh comes from no file that can be read; `warnings` then says so, if it should.
BoundaryConditions FileConditions(const PatchSearch& mesh, std::vector<std::string>& warnings);

/// For each of the mesh's own cells, a label for its value in the cell array; 0 for 0 or NaN, and
/// in blocks that lack the array. Throws InvalidInput if all do, or if it has several components.
std::vector<std::int64_t> RigidLabels(const std::string& name, const Blocks& blocks,
                                      const Numbering& numbers, Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
