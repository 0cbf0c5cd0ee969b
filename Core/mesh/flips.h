// Improves a simplex mesh by changing which points its cells join.
#pragma once

#include "Core/mesh/mesh.h"

namespace rbfmesh {

struct FlipResult {
  Mesh mesh;                   ///< The same points; every cell has the positive orientation.
  std::vector<Index> origins;  ///< For each cell, an old cell of the same region that it replaces.
  Index flips = 0;
};

/// Makes every flip that raises the worst signed Q of the cells involved, with the points at
/// `positions`, until none is left. Sides on the boundary, between regions, or whose corners are
/// all `interface` points are kept.
///
/// `signs` is +1 for each cell whose node order is the positive one and -1 for the others; for
/// triangles, positive is anticlockwise about `normal`, the normal of their plane.
FlipResult improve_by_flips(const Mesh& mesh, const Points& positions,
                            const std::vector<std::int8_t>& signs, const Vec3& normal,
                            const Flags& interface);

}  // namespace rbfmesh
