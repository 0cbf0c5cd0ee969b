#include "Core/mesh/facet_tree.h"

#include <gtest/gtest.h>

#include <random>

#include "Core/mesh/boundary.h"
#include "tests/Core/random_points.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

FacetTree box_tree(Shape shape) {
  const Boundary boundary = find_boundary(testing::box_mesh(shape, 6));
  return {boundary.points, boundary.simplices};
}

TEST(FacetTree, DistanceToABoxIsTheClosedForm) {
  const FacetTree tree = box_tree(Shape::Tetrahedron);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(-2, 2);
  for (int trial = 0; trial < 500; ++trial) {
    const Vec3 p = Vec3::NullaryExpr([&] { return coordinate(random); });
    const Vec3 beyond = p.cwiseAbs() - Vec3::Ones();
    const double expected = beyond.maxCoeff() > 0 ? beyond.cwiseMax(0).norm() : -beyond.maxCoeff();
    const FacetTree::Nearest found = tree.nearest(p);
    ASSERT_NEAR(found.distance, expected, 1e-14);
    ASSERT_NEAR((found.point - p).norm(), expected, 1e-14);
  }
}

TEST(FacetTree, RaysThroughCornersAndEdgesAreCountedOnce) {
  const FacetTree solid = box_tree(Shape::Tetrahedron), flat = box_tree(Shape::Triangle);
  for (const Vec3& p : lattice(Shape::Hexahedron, 18)) {
    const Vec3 q = 3 * p - Vec3::Constant(1.5), in_plane(q.x(), q.y(), 0);
    if (((q.cwiseAbs().array() - 1).abs() < 1e-9).any()) continue;
    ASSERT_EQ(solid.encloses(q), q.cwiseAbs().maxCoeff() < 1) << q.transpose();
    ASSERT_EQ(flat.encloses(in_plane), in_plane.cwiseAbs().maxCoeff() < 1) << q.transpose();
  }
}

TEST(FacetTree, DegenerateTrianglesActAsTheirEdges) {
  Lists simplices;
  simplices.push_back({0, 1, 2});
  simplices.push_back({3, 3, 3});
  const FacetTree tree({{0, 0, 0}, {1, 0, 0}, {3, 0, 0}, {0, 9, 0}}, simplices);
  EXPECT_EQ(tree.nearest({2, 1, 0}).point, Vec3(2, 0, 0));
  EXPECT_EQ(tree.nearest({0, 8, 0}).point, Vec3(0, 9, 0));
}

TEST(FacetTree, AFilterAndAReachLimitTheSearch) {
  const FacetTree tree = box_tree(Shape::Triangle);
  const auto on_left = [](const FacetTree::Nearest& found) { return found.point.x() == -1; };
  EXPECT_NEAR(tree.nearest({0.9, 0.1, 0}, 5, on_left).value().distance, 1.9, 1e-14);
  EXPECT_FALSE(tree.nearest({0.9, 0.1, 0}, 1.8, on_left));
}

TEST(FacetTree, TheGreatestDistanceIsThatOfTheFurthestQueryOrTheFloor) {
  const Boundary box = find_boundary(testing::box_mesh(Shape::Tetrahedron, 5));
  const FacetTree tree(box.points, box.simplices);
  const Points queries = testing::random_points(200, 1);
  double greatest = 0;
  for (Index k = 0; k < count(queries); ++k) {
    greatest = std::max(greatest, 1 - queries[k].cwiseAbs().maxCoeff());
    ASSERT_NEAR(tree.greatest_distance(Span(queries.data(), k + 1), 0), greatest, 1e-15);
  }
  EXPECT_EQ(tree.greatest_distance(queries, 1.5), 1.5);
}

}  // namespace
}  // namespace rbfmesh
