// Measures that the tests of tessellation share.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <set>

#include "Core/mesh/boundary.h"
#include "Core/mesh/triangulation.h"

namespace rbfmesh::testing {

/// Each cell's signed area in z = 0, or volume.
inline Eigen::ArrayXd simplex_sizes(const Mesh& mesh) {
  return Eigen::ArrayXd::NullaryExpr(mesh.cell_count(), [&](Eigen::Index cell) {
    const Simplex simplex = make_simplex(mesh.cells[static_cast<Index>(cell)]);
    return determinant(mesh.points, simplex, Vec3::UnitZ()) / (mesh.dimension() == 2 ? 2 : 6);
  });
}

/// The sides that belong to one cell only, each as a set of points.
inline std::set<std::set<Index>> open_sides(const Mesh& mesh) {
  const Boundary boundary = find_boundary(mesh);
  std::set<std::set<Index>> sides;
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    std::set<Index> side;
    for (const Index corner : boundary.corners[facet]) side.insert(boundary.mesh_points[corner]);
    sides.insert(side);
  }
  return sides;
}

inline std::set<Index> used_points(const Mesh& mesh) {
  return {mesh.cells.values.begin(), mesh.cells.values.end()};
}

}  // namespace rbfmesh::testing
