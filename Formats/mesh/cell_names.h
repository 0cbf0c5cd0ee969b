// Kinds of cell by the names that meshio gives them.
#pragma once

#include <string>

#include "Formats/mesh/cell_type.h"

namespace rbfmesh::formats {

/// "tetra", "hexahedron20", "polyhedron", ...
std::string cell_name(const Element& element);

/// The nodes are in VTK's order up to order 2, and in Gmsh's above, as in meshio. Nothing unless
/// the name is that of a cell with this many nodes.
std::optional<CellType> named_type(const std::string& name, int nodes);

}  // namespace rbfmesh::formats
