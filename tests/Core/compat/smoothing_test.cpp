// The paper's formulas, worked by hand on a strip of quads:
//
//   5 - 6 - 7 - 8 - 9
//   | 0 | 1 | 2 | 3 |
//   0 - 1 - 2 - 3 - 4
#include <gtest/gtest.h>

#include <cmath>

#include "Core/smoothing/guard.h"
#include "Core/smoothing/laplace.h"
#include "Core/smoothing/shape_parameter.h"
#include "Core/smoothing/two_ring.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

/// Point 10 belongs to no cell.
Mesh strip() {
  Mesh mesh;
  for (const double y : {0, 1}) {
    for (const double x : {0, 1, 2, 3, 4}) mesh.points.emplace_back(x, y, 0);
  }
  mesh.points.emplace_back(9, 9, 0);
  for (Index k = 0; k < 4; ++k) {
    mesh.add_cell(Element::linear(Shape::Quad), std::vector{k, k + 1, k + 6, k + 5});
  }
  return mesh;
}

/// A tenth of each point's column.
std::vector<double> graded_quality() { return {0, 0.1, 0.2, 0.3, 0.4, 0, 0.1, 0.2, 0.3, 0.4, 0}; }

TEST(Smoothing, VertexQualityIsTheMeanOverTheCellsOfAPointAndItsNeighbours) {
  const Domain domain(strip(), {});
  EXPECT_EQ(vertex_quality(domain.connectivity, {3, 6, 12, 24}),
            (std::vector<double>{4.5, 7, 11.25, 14, 18, 4.5, 7, 11.25, 14, 18, 0}));
}

TEST(Smoothing, RingSumsWeighByTheDifferenceInQuality) {
  const Domain domain(strip(), {});
  const std::vector<double> theta{1, 2, 3, 4, 5, 10, 20, 30, 40, 50, 100};
  for (const double sigma : {0.0, 2.0, 290.0, 1e6}) {
    const double g = std::exp(-0.1 * sigma);
    const std::vector<double> sums = ring_sums(domain.connectivity, graded_quality(), sigma, theta);
    EXPECT_NEAR(sums[0], 11 + 22 * g + 33 * g * g, 1e-12);
    EXPECT_NEAR(sums[8], 44 + (33 + 55) * g + 22 * g * g, 1e-12);
    EXPECT_EQ(sums[10], 0);
    EXPECT_NEAR(ring_means(domain.connectivity, graded_quality(), sigma)[2],
                (1 + 2 * g + 2 * g * g) / 5, 1e-14);
  }
}

TEST(Smoothing, TheTypicalRingIsThatOfARegularMesh) {
  for (const Shape shape : {Shape::Triangle, Shape::Tetrahedron}) {
    const Domain domain(box_mesh(shape, 4), {});
    const std::vector<double> ones(domain.rest().size(), 1);
    EXPECT_EQ(ring_sums(domain.connectivity, ones, 0, ones)[ones.size() / 2],
              typical_ring_size(domain));
  }
}

TEST(Smoothing, EpsilonFallsWithTheDistanceFromTheSitesBeyondAlpha) {
  const Domain domain(strip(), {});
  std::vector<Role> roles(11, Role::Free);
  roles[0] = roles[5] = roles[4] = Role::Held;
  AdaptOptions options;
  options.falloff = 2;
  options.boundary_thickness = 1.5;
  const auto rates = [&](Method method) {  // mu is 0, 0, 2, 3 and 4 in the five columns
    options.method = method;
    return epsilon_rates(domain, domain.connectivity, roles, PointTree({{0, 0, 0}, {0, 1, 0}}),
                         domain.rest(), graded_quality(), options);
  };
  const double g = std::exp(-0.2);
  const std::vector<double> paper = rates(Method::Paper), robust = rates(Method::Robust);
  EXPECT_NEAR(paper[0], 2 * 2 * g * g, 1e-14);
  EXPECT_NEAR(paper[2], 2 * (2 + 3 * g + 4 * g * g), 1e-14);
  EXPECT_EQ(robust[1], 0);
  EXPECT_EQ(robust[4], 0);
  EXPECT_NEAR(robust[9], typical_ring_size(domain) * 4 * (1 + g + g * g) / 3, 1e-13);
  EXPECT_EQ(lowered({5, 5, 5}, {0, 4, 40}, 0.5, 1), (std::vector<double>{5, 3, 1}));
}

TEST(Smoothing, LaplaceMovesFreePointsToTheMeanOfTheirOldNeighbours) {
  const Domain domain(strip(), {});
  std::vector<Role> roles(11, Role::Follows);
  roles[0] = roles[1] = roles[10] = Role::Free;
  const Points points = laplace_step(domain.connectivity, roles, domain.rest());
  EXPECT_LT((points[0] - Vec3(2, 2, 0) / 3).norm(), 1e-15);
  EXPECT_LT((points[1] - Vec3(5, 3, 0) / 5).norm(), 1e-15);
  EXPECT_TRUE(std::equal(points.begin() + 2, points.end(), domain.rest().begin() + 2));
}

TEST(Smoothing, TheGuardSparesThinCellsAndTheWorstShape) {
  Mesh mesh = strip();
  mesh.points[1].x() = mesh.points[6].x() = 0.01;
  const Domain domain(mesh, {});
  Points unsmoothed = mesh.points;
  unsmoothed[4].x() = unsmoothed[9].x() = 5;  // the worst cell is stretched twofold
  const Guard guard(domain, domain.ratios_at(unsmoothed).worst);
  const auto harmed = [&](Index column, double x) {
    Points points = unsmoothed;
    points[column].x() = points[column + 5].x() = x;
    return guard.harmed_points(points).value_or(Flags());
  };
  EXPECT_EQ(harmed(2, 2.3), Flags());
  EXPECT_EQ(harmed(2, 2.6), (Flags{0, 0, 1, 1, 0, 0, 0, 1, 1, 0, 0}));
  EXPECT_EQ(harmed(4, 5.1), (Flags{0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 0}));
  EXPECT_EQ(harmed(1, 0.015), (Flags{1, 1, 0, 0, 0, 1, 1, 0, 0, 0, 0}));
}

}  // namespace
}  // namespace rbfmesh
