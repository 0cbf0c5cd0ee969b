// The shells and beams among the blocks' cells of lower dimension.
#ifndef RBFMesh_Attachments_h
#define RBFMesh_Attachments_h

#include "Filters/Import/ImportedMesh.h"

namespace rbfmesh::filters {

/// Sets `Attached` and its numbering, once the mesh is complete. Between ranks, their points are
/// matched by position. Collective.
void ReadAttachments(const Blocks& blocks, int dimension, ImportedMesh& imported);

}  // namespace rbfmesh::filters

#endif
