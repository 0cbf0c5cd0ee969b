#include "Core/mesh/delaunay.h"

#include <gtest/gtest.h>

#include <Eigen/LU>
#include <cmath>

#include "Core/support/error.h"
#include "tests/Core/mesh/simplex_checks.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

Mesh retessellated(const Mesh& mesh, const Points& positions) {
  Mesh result = mesh;
  result.points = positions;
  result.cells = delaunay_cells(mesh, find_boundary(mesh), positions, Vec3::UnitZ());
  result.kinds.assign(result.cell_count(), 0);
  return result;
}

/// The same points fill the same domain with positive cells that leave no cracks.
Mesh expect_same_domain(const Mesh& mesh) {
  Mesh result = retessellated(mesh, mesh.points);
  EXPECT_GT(simplex_sizes(result).minCoeff(), 0);
  EXPECT_NEAR(simplex_sizes(result).sum() / simplex_sizes(mesh).sum(), 1, 1e-9);
  EXPECT_EQ(used_points(result), used_points(mesh));
  EXPECT_EQ(open_sides(result).size(), open_sides(mesh).size());
  return result;
}

Mesh without_cells(const Mesh& mesh, const std::function<bool(const Vec3&)>& dropped) {
  Mesh result;
  result.points = mesh.points;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    Vec3 centre = Vec3::Zero();
    for (const Index p : mesh.cells[cell]) centre += mesh.points[p] / count(mesh.cells[cell]);
    if (!dropped(centre)) result.add_cell(mesh.elements[0], mesh.cells[cell]);
  }
  return result;
}

TEST(Delaunay, NoPointLiesInsideACircumsphere) {
  for (const Shape shape : {Shape::Triangle, Shape::Tetrahedron}) {
    const Mesh mesh = expect_same_domain(jittered(box_mesh(shape, 5), 0.1, 3));
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      const Vec3& origin = mesh.points[mesh.cells[cell][0]];
      Eigen::Matrix3d edges = Eigen::Matrix3d::Identity();
      Vec3 halves = Vec3::Zero();
      for (int k = 0; k < mesh.dimension(); ++k) {
        edges.row(k) = mesh.points[mesh.cells[cell][k + 1]] - origin;
        halves[k] = edges.row(k).squaredNorm() / 2;
      }
      const Vec3 centre = edges.inverse() * halves;
      for (const Vec3& p : mesh.points) {
        ASSERT_GT((p - origin - centre).norm(), centre.norm() * (1 - 1e-5));
      }
    }
  }
}

TEST(Delaunay, ATurnedLatticeFarAwayGetsNoFlatCells) {
  Mesh mesh = box_mesh(Shape::Tetrahedron, 6);
  const Eigen::AngleAxisd turn(0.7, Vec3(1, 2, 3).normalized());
  mesh.points =
      moved(mesh.points, [&](const Vec3& p) -> Vec3 { return turn * p + Vec3(50, 0, 0); });
  EXPECT_NEAR(simplex_sizes(expect_same_domain(mesh)).minCoeff(), 1.0 / 27 / 6, 1e-12);
}

TEST(Delaunay, HolesAndConcavitiesStayOpen) {
  for (const Shape shape : {Shape::Triangle, Shape::Tetrahedron}) {
    expect_same_domain(without_cells(box_mesh(shape, 6), [](const Vec3& p) {
      return p.cwiseAbs().maxCoeff() < 0.33 || p.head(2).minCoeff() > 0.67;
    }));
  }
}

TEST(Delaunay, BoundaryEdgesThatAreNotDelaunayAreRecovered) {
  Mesh mesh = ring_mesh(Shape::Triangle, 40, {0.5, 0.7, 1});
  mesh.points = moved(mesh.points, [](const Vec3& p) {
    const double x = p.x() + 0.8 * p.y();
    return Vec3(x, 0.02 * p.y() + 0.05 * x * x, 0);
  });
  EXPECT_EQ(open_sides(expect_same_domain(mesh)), open_sides(mesh));
}

TEST(Delaunay, PointsTooCloseForQhullAreKept) {
  Mesh mesh = box_mesh(Shape::Triangle, 12);
  mesh.points = moved(
      mesh.points, [](const Vec3& p) -> Vec3 { return p * std::pow(p.cwiseAbs().maxCoeff(), 12); });
  expect_same_domain(mesh);
}

TEST(Delaunay, APointJustOutsideKeepsACell) {
  const Mesh mesh = box_mesh(Shape::Triangle, 4);
  Points positions = mesh.points;
  positions[7] = {0.1, -1.001, 0};
  const Mesh result = retessellated(mesh, positions);
  EXPECT_EQ(used_points(result), used_points(mesh));
  EXPECT_NEAR(simplex_sizes(result).sum(), 4 + 0.5 * 0.001 / 2, 1e-12);
}

TEST(Delaunay, TheTwoSidesOfASlitKeepTheirOwnPoints) {
  Mesh mesh = box_mesh(Shape::Triangle, 4);
  for (const Index point : {13, 14}) {  // on y = 0, x > 0
    mesh.points.push_back(mesh.points[point]);
    for (Index k = count(mesh.cells.values) / 2; k < count(mesh.cells.values); ++k) {
      if (mesh.cells.values[k] == point) mesh.cells.values[k] = mesh.point_count() - 1;
    }
  }
  EXPECT_EQ(open_sides(expect_same_domain(mesh)), open_sides(mesh));
}

TEST(Delaunay, PointsInALineAreRefused) {
  const Mesh mesh = box_mesh(Shape::Triangle, 3);
  const Points line = moved(mesh.points, [](const Vec3& p) { return Vec3(p.x(), p.x(), 0); });
  EXPECT_THROW(retessellated(mesh, line), InvalidInput);
}

}  // namespace
}  // namespace rbfmesh
