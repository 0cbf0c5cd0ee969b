#include <gtest/gtest.h>

#include <numeric>

#include "Core/curving/raise.h"
#include "Core/quality/inspection.h"
#include "Core/support/error.h"
#include "tests/Core/adapt_checks.h"

namespace rbfmesh::testing {
namespace {

Mesh polygon(const Points& corners) {
  Mesh mesh;
  mesh.points = corners;
  std::vector<Index> nodes(corners.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  mesh.add_cell(Element::linear(Shape::Polygon), nodes);
  return mesh;
}

TEST(FiniteVolume, AShearedGridHasTheClosedForms) {
  for (const Shape shape : {Shape::Quad, Shape::Polygon, Shape::Hexahedron, Shape::Polyhedron}) {
    Mesh mesh = box_mesh(shape, 3);
    mesh.points =
        moved(mesh.points, [](const Vec3& p) -> Vec3 { return p + Vec3(0.5 * p.y(), 0, 0); });
    const FaceQuality faces = check_mesh(mesh, {Criterion::FiniteVolume}).inspection.faces;
    for (const double angle : faces.non_orthogonality)
      EXPECT_NEAR(angle, std::atan(0.5) * 180 / M_PI, 1e-10);
    // Inside, each line passes through its face's centroid. On the floor it is a quarter of a cell
    // off.
    EXPECT_NEAR(faces.skewness[mesh.cell_count() / 2], 0, 1e-12);
    EXPECT_NEAR(*std::max_element(faces.skewness.begin(), faces.skewness.end()), 0.5, 1e-12);
  }
}

TEST(FiniteVolume, AnLIsValidWhileItsCentroidIsBehindEachFace) {
  // With arms of width 1 and length a, the centroid is at (a^2 + a - 1) / (4 a - 2), which is 1 at
  // a = (3 + sqrt(5)) / 2.
  for (const double a : {2.6, 2.63}) {
    const Mesh mesh = polygon({{0, 0, 0}, {a, 0, 0}, {a, 1, 0}, {1, 1, 0}, {1, a, 0}, {0, a, 0}});
    const ValidityReport found = check_mesh(mesh);
    EXPECT_EQ(found.inspection.criterion, Criterion::FiniteVolume);
    EXPECT_EQ(found.validity.valid[0], a < 2.618);
    EXPECT_EQ(found.validity.scaled_jacobian[0]<0, a> 2.618);
    EXPECT_TRUE(check_mesh(mesh, {Criterion::FiniteElement}).validity.valid[0]);
  }
}

TEST(FiniteVolume, AutomaticGoesByTheSourceAndTheCells) {
  const auto chosen = [](const Mesh& mesh, Criterion of_source) {
    return check_mesh(mesh, {Criterion::Automatic, of_source}).inspection.criterion;
  };
  const Mesh hexahedra = box_mesh(Shape::Hexahedron, 1), curved = raise_order(hexahedra, 2).mesh;
  EXPECT_EQ(chosen(hexahedra, Criterion::Automatic), Criterion::FiniteElement);
  EXPECT_EQ(chosen(hexahedra, Criterion::FiniteVolume), Criterion::FiniteVolume);
  EXPECT_EQ(chosen(box_mesh(Shape::Polyhedron, 1), Criterion::Automatic), Criterion::FiniteVolume);
  EXPECT_EQ(chosen(curved, Criterion::FiniteVolume), Criterion::FiniteElement);
  EXPECT_THROW(check_mesh(curved, {Criterion::FiniteVolume}), InvalidInput);
}

TEST(FiniteVolume, AStraightCornerCostsAMildMotionNothing) {
  Mesh mesh = box_mesh(Shape::Hexahedron, 4);
  for (Vec3& point : mesh.points) {
    if (point.head(2).isZero()) point += Vec3(-0.25 + 1e-9, -0.25, 0);
  }
  const Targets targets =
      boundary_targets(mesh, [](const Vec3& p) -> Vec3 { return p + (bend(p) - p) / 10; });
  const AdaptResult result = Adapter(mesh, {}, {Criterion::FiniteVolume}, {}).run(targets);
  EXPECT_EQ(result.history.size(), 1U);
  EXPECT_EQ(result.summary().inverted_cells, 0);
  const std::vector<double>& shapes = result.assessment.shape_preservation;
  EXPECT_GT(*std::min_element(shapes.begin(), shapes.end()), 0.98);
}

}  // namespace
}  // namespace rbfmesh::testing
