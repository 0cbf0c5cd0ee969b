// Inputs that are tangled, and beams.
#include <gtest/gtest.h>

#include "Core/curving/raise.h"
#include "Core/methods/beam_spacing.h"
#include "Core/quality/beams.h"
#include "tests/Core/adapt_checks.h"
#include "tests/Core/adapt_on_ranks.h"

namespace rbfmesh::testing {
namespace {

/// `mesh` with the point nearest to `at` moved.
Mesh pushed(Mesh mesh, const Vec3& at, const Vec3& by) {
  const auto is_nearer = [&](const Vec3& a, const Vec3& b) {
    return (a - at).norm() < (b - at).norm();
  };
  *std::min_element(mesh.points.begin(), mesh.points.end(), is_nearer) += by;
  return mesh;
}

void expect_mended(const Mesh& sound, const Mesh& tangled, double least_shape) {
  Adapter adapter(tangled);
  const AdaptResult result = adapter.repair();
  EXPECT_GT(result.input.inverted_cells, 0);
  EXPECT_EQ(result.summary().inverted_cells, 0);
  EXPECT_EQ(result.warnings, std::vector<std::string>());
  EXPECT_GT(worst_shape(sound, result.result().points), least_shape);
  for (const Index point : adapter.boundary().mesh_points)
    EXPECT_EQ(result.result().points[point], tangled.points[point]);
}

TEST(Repair, APointPushedAcrossItsNeighboursComesBackInEachShape) {
  for (const Shape shape : kShapes) {
    SCOPED_TRACE(static_cast<int>(shape));
    const Mesh sound = box_mesh(shape, 6);
    expect_mended(sound, pushed(sound, Vec3::Zero(), {0.75, 0.2, 0}), 0.3);
  }
}

TEST(Repair, CellsThatRepeatACorner) {
  const Mesh sound = box_mesh(Shape::Wedge, 6);
  Mesh collapsed;
  collapsed.points = pushed(sound, Vec3::Zero(), {0.5, 0.1, 0}).points;
  for (Index cell = 0; cell < sound.cell_count(); ++cell) {
    const Span<Index> n = sound.cells[cell];
    collapsed.add_cell(Element::linear(Shape::Hexahedron),
                       std::vector{n[0], n[1], n[2], n[2], n[3], n[4], n[5], n[5]});
  }
  expect_mended(sound, collapsed, 0);
}

TEST(Repair, AFlatCellOpens) {
  const Mesh sound = box_mesh(Shape::Triangle, 6);
  expect_mended(sound, pushed(sound, Vec3::Zero(), {1.0 / 3, 0, 0}), 0.5);
}

TEST(Repair, AThinLayerKeepsItsProportions) {
  const std::vector<double> radii = graded_radii(1, 1e-5, 4, 24);
  const Mesh sound = ring_mesh(Shape::Quad, 32, radii);
  expect_mended(sound, pushed(sound, {radii[4], 0, 0}, {radii[7] - radii[4], 0, 0}), 0.7);
}

TEST(Repair, ACurvedCellThatFoldsInside) {
  const Mesh sound = raise_order(box_mesh(Shape::Quad, 4), 2).mesh;
  expect_mended(sound, pushed(sound, {0.25, 0, 0}, {0, 0.4, 0}), 0.8);
}

TEST(Repair, AQuarterPointCellIsLeftAsItIs) {
  const Mesh crack =
      pushed(raise_order(box_mesh(Shape::Triangle, 2), 2).mesh, {0.5, 0, 0}, {-0.25, 0, 0});
  const AdaptResult result = Adapter(crack).repair();
  for (Index point = 0; point < crack.point_count(); ++point)
    EXPECT_LT((result.result().points[point] - crack.points[point]).norm(), 1e-14);
  EXPECT_TRUE(warns(result, "in the input too"));
}

TEST(Repair, AQuarterPointCellKeepsNoOtherFromBeingStraightened) {
  Mesh apart;
  apart.points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {5, 0, 0}, {6, 0, 0}, {5, 1, 0}};
  for (const Index first : {0, 3})
    apart.add_cell(Element::linear(Shape::Triangle), std::vector{first, first + 1, first + 2});
  const Mesh folded = pushed(raise_order(apart, 2).mesh, {0.5, 0, 0}, {0, 0.4, 0});
  const Mesh both = pushed(folded, {5.5, 0, 0}, {-0.25, 0, 0});
  const AdaptResult alone = Adapter(folded).repair(), beside = Adapter(both).repair();
  // The cell is valid while the node is less than a quarter of the way to the far corner.
  EXPECT_NEAR(alone.drawn_back, 0.4 - 0.25, 0.02);
  EXPECT_EQ(beside.drawn_back, alone.drawn_back);
  EXPECT_EQ(beside.summary().inverted_cells, beside.input.inverted_cells - 1);
}

TEST(Repair, AFoldInACurvedShell) {
  const auto dome = [](Mesh mesh) {
    for (Vec3& point : mesh.points) point.z() = -0.15 * point.squaredNorm();
    return mesh;
  };
  const Mesh flat = box_mesh(Shape::Triangle, 10);
  const AdaptResult result = Adapter(dome(pushed(flat, Vec3::Zero(), {0.3, 0.05, 0}))).repair();
  EXPECT_GT(result.input.inverted_cells, 0);
  EXPECT_EQ(result.summary().inverted_cells, 0);
  EXPECT_GT(worst_shape(flat, moved(result.result().points,
                                    [](const Vec3& p) { return Vec3(p.x(), p.y(), 0); })),
            0.5);
}

TEST(Repair, AFoldThatCannotBeMendedKeepsNothingElseFromIt) {
  // Two neighbours on the boundary have changed places.
  const Mesh sound = box_mesh(Shape::Quad, 16);
  const Mesh crossed = pushed(sound, {0, -1, 0}, {0.2, 0, 0});
  const AdaptResult result =
      adapt(crossed,
            boundary_targets(crossed, [](const Vec3& p) -> Vec3 { return p + (dent(p) - p) / 2; }));
  EXPECT_TRUE(warns(result, "in the input too"));
  EXPECT_FALSE(warns(result, "new boundary"));
  EXPECT_LE(result.summary().inverted_cells, result.input.inverted_cells);
  EXPECT_GT(result.best_iteration, 0);
}

TEST(Repair, RanksAgreeWithOne) {
  const Mesh tangled = pushed(box_mesh(Shape::Quad, 10), Vec3::Zero(), {0.35, 0.1, 0});
  const Targets targets = boundary_targets(tangled, bend);
  const Points serial = adapt_soundly(tangled, targets).result().points,
               spread = adapt_on_ranks(tangled, targets, 2);
  for (Index point = 0; point < count(serial); ++point)
    EXPECT_LT((spread[point] - serial[point]).norm(), 1e-4);
}

TEST(Beams, AFoldedChainIsFoundAndDrawnOutEvenly) {
  Lists beams;
  Points rest;
  for (Index k = 0; k <= 6; ++k) {
    rest.emplace_back(k, 0, 0);
    if (k > 0) beams.push_back({k - 1, k});
  }
  Points points = moved(rest, [](const Vec3& p) { return Vec3(0, p.x() / 2, 1); });
  const Points even = points;
  const Flags held{1, 0, 0, 0, 0, 0, 1};
  space_beams(beams, rest, held, points);
  EXPECT_EQ(points, even);

  points[3].y() = 0.9;
  points[5] = points[6];
  EXPECT_EQ(certify_beams(beams, rest, points).scaled_jacobian,
            std::vector<double>({1, 1, -1, 1, 1, 0}));
  space_beams(beams, rest, held, points);
  for (Index k = 0; k < count(points); ++k) EXPECT_LT((points[k] - even[k]).norm(), 1e-10);
  EXPECT_EQ(certify_beams(beams, rest, points).valid, Flags(6, 1));
}

}  // namespace
}  // namespace rbfmesh::testing
