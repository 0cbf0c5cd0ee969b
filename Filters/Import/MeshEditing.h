// Changes to a Mesh's lists of cells and points.
#ifndef RBFMesh_MeshEditing_h
#define RBFMesh_MeshEditing_h

#include "Core/mesh/mesh.h"

namespace rbfmesh::filters {

/// Appends the cells of `from`, which number the same points.
void AppendCells(Mesh& to, const Mesh& from);

/// The faces of a polyhedron.
Lists FacesOf(const Mesh& mesh, Index cell);

/// Removes the cells that are not flagged, and the elements that only those used.
void KeepCells(Mesh& mesh, const Flags& keep);

/// For each point, whether one of the cells uses it. `skip`, if not empty, leaves cells out.
Flags UsedPoints(const Mesh& mesh, const Flags& skip = {});

}  // namespace rbfmesh::filters

#endif
