// ParaView's selection, as the panels read it and set it.
#ifndef pqRBFMeshSelection_h
#define pqRBFMeshSelection_h

#include "Core/support/types.h"

class pqOutputPort;

namespace pqRBFMeshSelection {

/// Those of some points at `rest` that are selected, there or where they are `shown`. If any is, it
/// clears the selection. `size` is that of the mesh.
rbfmesh::Points takeAmong(const rbfmesh::Points& rest, const rbfmesh::Points& shown, double size);

/// Selects the cells whose value in `array` is from `least` to `most`.
void selectValues(pqOutputPort* mesh, const char* array, double least, double most);
/// Selects the cells that touch a place, and turns the views that show them to it.
void selectPlace(pqOutputPort* mesh, const rbfmesh::Vec3& place);

}  // namespace pqRBFMeshSelection

#endif
