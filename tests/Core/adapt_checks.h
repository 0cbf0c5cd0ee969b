// Checks of adapt()'s results that use none of Core's measures.
#pragma once

#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <cmath>

#include "Core/adapt.h"
#include "tests/Core/random_points.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh::testing {

/// The least signed mean ratio of the map from rest, over a lattice in each cell. A planar mesh
/// lies in z = 0, and polytopes are quads or hexahedra.
inline double worst_shape(const Mesh& mesh, const Points& points) {
  const int d = mesh.dimension();
  const Element::Pointer box = Element::linear(d == 2 ? Shape::Quad : Shape::Hexahedron);
  const Element& element = is_polytope(mesh.element(0).shape()) ? *box : mesh.element(0);
  double worst = 1;
  for (const Vec3& at : lattice(element.shape(), element.is_linear() ? 1 : 3)) {
    const Eigen::MatrixXd slopes = element.derivatives(at);
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      Eigen::Matrix3d before = Eigen::Matrix3d::Zero(), after = before;
      for (Index node = 0; node < slopes.cols(); ++node) {
        for (int axis = 0; axis < d; ++axis) {
          before.col(axis) += slopes(axis, node) * mesh.points[mesh.cells[cell][node]];
          after.col(axis) += slopes(axis, node) * points[mesh.cells[cell][node]];
        }
      }
      if (d == 2) before(2, 2) = after(2, 2) = 1;
      const Eigen::Matrix3d map = after * before.inverse();
      const double volume = map.determinant(), squares = map.squaredNorm() - (3 - d);
      worst =
          std::min(worst, d * std::copysign(std::pow(std::abs(volume), 2.0 / d), volume) / squares);
    }
  }
  return worst;
}

inline void expect_exact(const Targets& targets, const AdaptResult& result) {
  for (std::size_t k = 0; k < targets.ids.size(); ++k)
    ASSERT_EQ(result.result().points[targets.ids[k]], targets.positions[k]);
  EXPECT_EQ(result.summary().boundary_error, 0);
}

/// Adapts, and expects an exact boundary, a valid mesh and no warning.
inline AdaptResult adapt_soundly(const Mesh& mesh, const Targets& targets,
                                 const AdaptOptions& options = {}) {
  AdaptResult result = adapt(mesh, targets, options);
  expect_exact(targets, result);
  EXPECT_EQ(result.summary().inverted_cells, 0);
  EXPECT_TRUE(result.converged);
  EXPECT_EQ(result.warnings, std::vector<std::string>());
  return result;
}

inline bool warns(const AdaptResult& result, const std::string& phrase) {
  return std::any_of(result.warnings.begin(), result.warnings.end(), [&](const std::string& line) {
    return line.find(phrase) != std::string::npos;
  });
}

}  // namespace rbfmesh::testing
