// The input's blocks with the cells of a raised mesh.
#ifndef RBFMesh_RaisedBlocks_h
#define RBFMesh_RaisedBlocks_h

#include "Core/curving/raise.h"
#include "Filters/Export/Rebuilt.h"

namespace rbfmesh::filters {

/// Unstructured grids with each block's points and then its new nodes, and its cells in their
/// order. Lines and faces that lie on the mesh's cells are raised with them. Collective.
Rebuilt RaisedBlocks(const Blocks& blocks, const Numbering& numbers, const RaisedMesh& raised);

}  // namespace rbfmesh::filters

#endif
