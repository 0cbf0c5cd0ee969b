#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <cmath>

#include "Core/curving/raise.h"
#include "Core/quality/cell_quality.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace rbfmesh::testing;

std::vector<Mesh> every_kind() {
  std::vector<Mesh> meshes;
  for (const Shape shape : kShapes) {
    meshes.push_back(jittered(box_mesh(shape, 2), 0.1, 1));
    if (!is_polytope(shape)) meshes.push_back(raise_order(box_mesh(shape, 1), 2).mesh);
  }
  meshes.push_back(raise_order(box_mesh(Shape::Triangle, 2), 4).mesh);
  return meshes;
}

MeanRatios ratios_under(const Mesh& mesh, const Eigen::Matrix3d& map) {
  const Points points = moved(mesh.points, [&](const Vec3& p) { return Vec3(map * p); });
  return mean_ratios(SampledMesh(mesh, Sampling::Report), mesh.points, points,
                     own_orientation(mesh), Reference::Rest);
}

TEST(MeanRatio, OfAStretchHasItsClosedForm) {
  for (const Mesh& mesh : every_kind()) {
    const bool solid = mesh.dimension() == 3;
    // Singular values 3, 1 and, in space, 2.
    const double ratio = solid ? 3 * std::cbrt(36.0) / 14 : 2 * 3.0 / 10;
    const double stretch = std::sqrt(solid ? 14.0 / 3 : 10.0 / 2);
    for (const double sign : {1, -1}) {
      const MeanRatios found =
          ratios_under(mesh, Eigen::AngleAxisd(0.7, Vec3::UnitZ()).toRotationMatrix() *
                                 Vec3(3, sign, 2).asDiagonal());
      for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
        EXPECT_NEAR(found.worst[cell], sign * ratio, 1e-9);
        EXPECT_NEAR(found.stretch[cell], stretch, 1e-9);
      }
    }
  }
}

TEST(MeanRatio, OfAThinLayerThatIsOnlyTurnedAndScaledIsOne) {
  const Mesh mesh = ring_mesh(Shape::Quad, 12, graded_radii(1, 1e-8, 3, 10));
  const MeanRatios found =
      ratios_under(mesh, 50 * Eigen::AngleAxisd(2, Vec3::UnitZ()).toRotationMatrix());
  for (const double ratio : found.worst) EXPECT_NEAR(ratio, 1, 1e-9);
}

double quality_of(Shape shape, const Points& corners) {
  Mesh mesh;
  mesh.points = corners;
  std::vector<Index> nodes(corners.size());
  for (Index k = 0; k < count(nodes); ++k) nodes[k] = k;
  mesh.add_cell(Element::linear(shape), nodes);
  return cell_quality(mesh, SampledMesh(mesh, Sampling::Report), corners, own_orientation(mesh))[0];
}

TEST(CellQuality, OfARegularCellIsOne) {
  for (const Shape shape : kShapes) {
    if (is_polytope(shape)) continue;
    EXPECT_NEAR(quality_of(shape, topology(shape).regular_corners), 1, 1e-9);
  }
  Points pentagon;
  for (int k = 0; k < 5; ++k)
    pentagon.emplace_back(std::cos(0.4 * M_PI * k), std::sin(0.4 * M_PI * k), 0);
  EXPECT_NEAR(quality_of(Shape::Polygon, pentagon), 1, 1e-12);
}

TEST(CellQuality, HasItsClosedForms) {
  // The 3-4-5 triangle has r = 1 and R = 5 / 2.
  EXPECT_NEAR(quality_of(Shape::Triangle, {{0, 0, 0}, {3, 0, 0}, {0, 4, 0}}), 0.8, 1e-14);
  // A cube's corner has r = 1 / (3 + sqrt 3) and R = sqrt 3 / 2.
  EXPECT_NEAR(quality_of(Shape::Tetrahedron, topology(Shape::Tetrahedron).corners),
              std::sqrt(3.0) - 1, 1e-14);
  const Points rectangle{{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}};
  EXPECT_NEAR(quality_of(Shape::Quad, rectangle), 0.8, 1e-9);
  EXPECT_NEAR(quality_of(Shape::Polygon, rectangle), 16.0 * 2 / 36, 1e-14);
}

}  // namespace
}  // namespace rbfmesh
