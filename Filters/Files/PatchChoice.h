// The points of the patches that a user names.
#ifndef RBFMesh_PatchChoice_h
#define RBFMesh_PatchChoice_h

#include "Core/mesh/boundary.h"
#include "Filters/Files/Origin.h"
#include "Filters/Import/ImportedMesh.h"

namespace rbfmesh::filters {

/// For each point of the imported mesh, whether it is in one of the patches. A name is that of a
/// block, or else of a patch in the solver's file, or else a PatchId. Collective. Throws
/// InvalidInput, listing the names that there are.
Flags ChoosePatches(const std::vector<std::string>& wanted, const Blocks& blocks,
                    const ImportedMesh& imported, const Boundary& boundary, double featureAngle,
                    Origin& origin);

}  // namespace rbfmesh::filters

#endif
