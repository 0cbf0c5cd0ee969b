#include "Core/mesh/flips.h"

#include <gtest/gtest.h>

#include <cmath>

#include "Core/adapt.h"
#include "tests/Core/mesh/simplex_checks.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

FlipResult flipped(const Mesh& mesh, const Flags& interface = {}) {
  return improve_by_flips(mesh, mesh.points, std::vector<std::int8_t>(mesh.cell_count(), 1),
                          Vec3::UnitZ(), interface);
}

Mesh simplices(Shape shape, Points points, const std::vector<std::vector<Index>>& cells) {
  Mesh mesh;
  mesh.points = std::move(points);
  for (const auto& cell : cells) mesh.add_cell(Element::linear(shape), cell);
  return mesh;
}

Mesh kite() {
  return simplices(Shape::Triangle, {{-2, 0, 0}, {2, 0, 0}, {0, 1, 0}, {0, -1, 0}},
                   {{0, 1, 2}, {1, 0, 3}});
}

TEST(Flips, AKiteGetsItsShortDiagonal) {
  const FlipResult result = flipped(kite());
  EXPECT_EQ(result.flips, 1);
  for (const Index cell : {0, 1}) {
    const Simplex triangle = make_simplex(result.mesh.cells[cell]);
    EXPECT_TRUE(has_corner(triangle, 2) && has_corner(triangle, 3));
  }
  EXPECT_TRUE((simplex_sizes(result.mesh) == 2).all());
}

TEST(Flips, InterfacesAndRegionsAreKept) {
  Mesh mesh = kite();
  EXPECT_EQ(flipped(mesh, {1, 1, 0, 0}).flips, 0);
  mesh.regions = {4, 7};
  EXPECT_EQ(flipped(mesh).mesh.cells, mesh.cells);
}

TEST(Flips, CellsNumberedBackwardsComeOutPositive) {
  Mesh mesh = kite();
  std::swap(mesh.cells.values[0], mesh.cells.values[1]);
  const FlipResult result = improve_by_flips(mesh, mesh.points, {-1, 1}, Vec3::UnitZ(), {});
  EXPECT_EQ(result.flips, 1);
  EXPECT_TRUE((simplex_sizes(result.mesh) == 2).all());
}

TEST(Flips, AFlatTetrahedronOnTheBoundaryIsRemoved) {
  // A square pyramid split along one diagonal, whose base is split along the other.
  const Mesh mesh =
      simplices(Shape::Tetrahedron, {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}},
                {{0, 1, 2, 4}, {0, 2, 3, 4}, {0, 2, 1, 3}});
  const FlipResult result = flipped(mesh);
  ASSERT_EQ(result.mesh.cell_count(), 2);
  EXPECT_NEAR(simplex_sizes(result.mesh).minCoeff(), 1.0 / 3, 1e-15);
  EXPECT_EQ(open_sides(result.mesh), open_sides(mesh));
}

TEST(Flips, AShearedMeshKeepsItsBoundaryAndRegionsAndEndsAtRest) {
  for (const Shape shape : {Shape::Triangle, Shape::Tetrahedron}) {
    Mesh mesh = jittered(box_mesh(shape, 6), 0.05, 5);
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      mesh.regions.push_back(2 * cell / mesh.cell_count());
    }
    for (Vec3& p : mesh.points) p.x() += 1.5 * p.y() + p.z();
    const FlipResult result = flipped(mesh);
    const Eigen::ArrayXd sizes = simplex_sizes(result.mesh);
    EXPECT_GT(result.flips, 10);
    EXPECT_GT(sizes.minCoeff(), 0);
    EXPECT_NEAR(sizes.sum(), std::pow(2, mesh.dimension()), 1e-12);
    EXPECT_EQ(open_sides(result.mesh), open_sides(mesh));
    double first_region = 0;
    for (Index cell = 0; cell < result.mesh.cell_count(); ++cell) {
      ASSERT_EQ(result.mesh.regions[cell], mesh.regions[result.origins[cell]]);
      if (result.mesh.regions[cell] == 0) first_region += sizes[cell];
    }
    EXPECT_NEAR(first_region, simplex_sizes(mesh).head(mesh.cell_count() / 2).sum(), 1e-12);
    EXPECT_EQ(flipped(result.mesh).flips, 0);
  }
}

AdaptOptions with_flips() {
  AdaptOptions options;
  options.tessellation = Tessellation::Delaunay;
  return options;
}

Mesh moved_mesh(const Mesh& input, const AdaptResult& result) {
  Mesh mesh = result.result().retessellated ? *result.result().retessellated : input;
  mesh.points = result.result().points;
  return mesh;
}

TEST(RobustFlips, ATetrahedronThatTheBoundaryFlattensOrInvertsIsCured) {
  const Mesh mesh =
      simplices(Shape::Tetrahedron, {{1, 0, 0}, {0, 1, -0.5}, {-1, 0, 0}, {0, -1, -0.5}, {0, 0, 1}},
                {{0, 1, 2, 4}, {0, 2, 3, 4}, {0, 2, 1, 3}});
  for (const double height : {0.0, 0.2}) {
    const Targets targets = boundary_targets(
        mesh, [&](const Vec3& p) { return Vec3(p.x(), p.y(), p.z() < 0 ? height : p.z()); });
    EXPECT_EQ(adapt(mesh, targets).summary().inverted_cells, 1);
    const AdaptResult result = adapt(mesh, targets, with_flips());
    EXPECT_EQ(result.summary().inverted_cells, 0);
    EXPECT_EQ(result.warnings, std::vector<std::string>());
    const Mesh cured = moved_mesh(mesh, result);
    ASSERT_EQ(cured.cell_count(), 2);
    EXPECT_NEAR(simplex_sizes(cured).minCoeff(), (1 - height) / 3, 1e-15);
    EXPECT_EQ(open_sides(cured), open_sides(mesh));
  }
}

/// The cells in x < 0, by where their points are in `rest`; by their region if there are regions.
Mesh left_part(const Mesh& mesh, const Points& rest) {
  Mesh part;
  part.points = mesh.points;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> nodes = mesh.cells[cell];
    const bool left =
        std::any_of(nodes.begin(), nodes.end(), [&](Index p) { return rest[p].x() < 0; });
    if (mesh.regions.empty() ? left : mesh.regions[cell] == 0)
      part.add_cell(mesh.elements[0], nodes);
  }
  return part;
}

TEST(RobustFlips, TheBoundaryAndInterfacesSurviveAShear) {
  const Motion shear = [](const Vec3& p) { return Vec3(p.x() / 3, p.y() + p.x() + p.z(), p.z()); };
  for (const Shape shape : {Shape::Triangle, Shape::Tetrahedron}) {
    for (const Optimization aim : {Optimization::PreserveShape, Optimization::IdealShape}) {
      for (const bool labelled : {true, false}) {
        Mesh mesh = box_mesh(shape, 4);
        Targets targets = boundary_targets(mesh, shear);
        for (Index cell = 0; labelled && cell < mesh.cell_count(); ++cell) {
          mesh.regions.push_back(mesh.points[mesh.cells[cell][0]].x() < 0 ? 0 : 1);
        }
        for (Index point = 0; !labelled && point < mesh.point_count(); ++point) {
          if (mesh.points[point].x() != 0) continue;
          targets.ids.push_back(point);
          targets.positions.push_back(shear(mesh.points[point]));
        }
        AdaptOptions options = with_flips();
        options.optimization = aim;
        const AdaptResult result = adapt(mesh, targets, options);
        options.tessellation = Tessellation::Keep;
        const Summary kept = adapt(mesh, targets, options).summary();
        SCOPED_TRACE(::testing::Message() << mesh.dimension() << static_cast<int>(aim) << labelled);
        EXPECT_EQ(result.summary().inverted_cells, 0);
        EXPECT_EQ(result.summary().boundary_error, 0);
        EXPECT_GT(result.summary().mean_quality, 1.2 * kept.mean_quality);
        // The worst cells are held by the boundary; an optimiser that follows the flips may trade Q
        // for its own measure.
        EXPECT_TRUE(aim == Optimization::IdealShape ||
                    result.summary().min_quality >= kept.min_quality);
        const Mesh after = moved_mesh(mesh, result);
        EXPECT_GT(simplex_sizes(after).minCoeff(), 0);
        EXPECT_NEAR(simplex_sizes(after).sum(), std::pow(2, mesh.dimension()) / 3, 1e-12);
        EXPECT_EQ(open_sides(after), open_sides(mesh));
        EXPECT_EQ(open_sides(left_part(after, mesh.points)),
                  open_sides(left_part(mesh, mesh.points)));
      }
    }
  }
}

}  // namespace
}  // namespace rbfmesh
