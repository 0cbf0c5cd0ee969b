// Which cells and points touch.
#pragma once

#include "Core/mesh/mesh.h"

namespace rbfmesh {

/// For each point, the cells that use it, in increasing order.
Lists point_cells(const Mesh& mesh);

/// For each side of each cell, another cell with a side on the same corners, or kNone on the
/// boundary. A side that has collapsed to a line or a point has the cell itself.
Lists side_neighbours(const Mesh& mesh, const Lists& cells_of_point);

/// For each point, the corners of the cells that use it: its 1-ring, itself included if a corner.
Lists point_neighbours(const Mesh& mesh, const Lists& cells_of_point);

}  // namespace rbfmesh
