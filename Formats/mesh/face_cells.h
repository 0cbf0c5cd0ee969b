// Cells that a file gives by their faces.
#pragma once

#include "Formats/mesh/builder.h"

namespace rbfmesh::formats {

/// Adds a cell for each list of `cells`, whose entries are 2 f for face f if it faces outwards and
/// 2 f + 1 if inwards. Hexahedra, wedges, pyramids and tetrahedra are added as such, and the rest
/// as polyhedra. They are numbered from `first_number`.
/// Returns kNone, or else the first cell whose faces do not close, having added none.
Index add_cells_of_faces(const Lists& faces, const Lists& cells, std::int64_t first_number,
                         MeshBuilder& builder);

}  // namespace rbfmesh::formats
