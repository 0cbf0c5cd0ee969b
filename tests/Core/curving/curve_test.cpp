#include "Core/curving/curve.h"

#include <gtest/gtest.h>

#include "Core/support/error.h"
#include "tests/Core/curving/shapes.h"
#include "tests/Core/random_points.h"
#include "tests/Core/rank_threads.h"

namespace rbfmesh {
namespace {

using namespace testing;

CurveOptions of_order(int order) {
  CurveOptions options;
  options.order = order;
  return options;
}

/// The first layer is 300 times thinner than the wall's bulge.
Mesh layered_ring(Shape shape) { return ring_mesh(shape, 12, graded_radii(1, 1e-4, 4, 12)); }

double least_jacobian(const CurveResult& result) {
  double least = 1;
  for (const double ratio : result.adapted.assessment.validity.scaled_jacobian) {
    least = std::min(least, ratio);
  }
  return least;
}

double least_shape(const CurveResult& result) {
  const std::vector<double>& shapes = result.adapted.assessment.shape_preservation;
  return *std::min_element(shapes.begin(), shapes.end());
}

std::string refusal(const Mesh& mesh, const Surface& target, const CurveOptions& options = {}) {
  try {
    curve(mesh, target, options);
  } catch (const InvalidInput& error) {
    return error.what();
  }
  return "";
}

TEST(Curve, ABoundaryLayerFollowsItsWallAndTheFarFieldStays) {
  for (const Shape shape : {Shape::Quad, Shape::Triangle}) {
    for (const int order : {2, 3, 6}) {
      const CurveResult result = curve(layered_ring(shape), circle(), of_order(order));
      const Points& positions = result.adapted.result().points;
      EXPECT_EQ(result.adapted.summary().inverted_cells, 0);
      EXPECT_GT(least_jacobian(result), 0.1);
      EXPECT_EQ(result.curved_facets, 12);
      EXPECT_EQ(result.boundary_facets, 24);
      EXPECT_EQ(std::count(result.on_target.begin(), result.on_target.end(), 1), 12 * order);
      for (const Index node : result.adapter->boundary().mesh_points) {
        if (result.on_target[node]) {
          ASSERT_NEAR(positions[node].norm(), 1, 4e-7);
        } else {
          ASSERT_EQ(positions[node], result.raised.mesh.points[node]);
        }
      }
    }
  }
}

TEST(Curve, TheBulgesOfTheWallDoNotGrowOnTheirWayIntoTheMesh) {
  CurveOptions carry_only = of_order(3);
  carry_only.adapt.optimization = Optimization::Off;
  for (const Mesh& mesh : {ball_mesh(Shape::Triangle, 3),
                           ring_mesh(Shape::Quad, 24, graded_radii(1, 0.01, 200, 20))}) {
    const CurveResult result = curve(mesh, circle(), carry_only);
    EXPECT_LT(greatest_gap(result.adapted.result().points, result.raised.mesh.points),
              1.5 * (1 - std::cos(M_PI / 24)));
    EXPECT_GT(least_shape(result), 0.9);
  }
}

TEST(Curve, LayersSlideInTheirSymmetryPlanes) {
  const Mesh mesh =
      extruded(ring_mesh(Shape::Triangle, 8, graded_radii(1, 1e-3, 4, 6)), {-0.3, 0.4});
  const CurveResult result = curve(mesh, cylinder(), of_order(2));
  EXPECT_EQ(result.adapted.summary().inverted_cells, 0);
  for (Index node = 0; node < result.raised.mesh.point_count(); ++node) {
    const double z = result.raised.mesh.points[node].z();
    if (z == -0.3 || z == 0.4) {
      ASSERT_NEAR(result.adapted.result().points[node].z(), z, 1e-14);
    }
  }
}

TEST(Curve, ThinLayersSlideInACurvedEndWall) {
  const Motion on_hub = [](const Vec3& p) {
    return Vec3((6 + p.z()) * std::sin(p.x() / 6), p.y(), (6 + p.z()) * std::cos(p.x() / 6));
  };
  const Surface blade = patch(
      1000, 3, [&](double u, double v) { return on_hub(on_circle(u) + Vec3(0, 0, 3 * v - 1.1)); });
  const Mesh mesh = extruded(ring_mesh(Shape::Quad, 16, graded_radii(1, 1e-5, 4, 10)), {0, 1});
  const CurveResult result = curve(mapped(mesh, on_hub), blade);
  EXPECT_EQ(result.curved_facets, 16);
  EXPECT_LT(result.deviation.at_nodes, 1e-9);
  EXPECT_EQ(result.adapted.summary().inverted_cells, 0);
  EXPECT_GT(least_shape(result), 0.8);
}

TEST(Curve, LayersStayValidRoundACuspedTrailingEdge) {
  const Motion foil = airfoil(0.1, 0.05);
  for (const Shape shape : {Shape::Quad, Shape::Triangle}) {
    const Mesh mesh = mapped(ring_mesh(shape, 16, graded_radii(1, 5e-4, 13, 12)), foil);
    for (const int order : {2, 5}) {
      const CurveResult result = curve(mesh, mapped(circle(), foil), of_order(order));
      EXPECT_EQ(result.curved_facets, 16);
      EXPECT_EQ(result.adapted.summary().inverted_cells, 0);
      EXPECT_EQ(result.adapted.result().points[0], Vec3(2, 0, 0));
      EXPECT_LT(result.deviation.between_nodes, result.deviation.before / (order * order));
    }
  }
}

/// The box's edges and corners are on the smooth target, and each has cells with two sides there.
Mesh rounded_box(Shape shape) { return mapped(box_mesh(shape, 4), cube_to_ball); }

TEST(Curve, PinchedCellsAreKeptOpenByLeavingTheTargetALittle) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad, Shape::Tetrahedron, Shape::Wedge}) {
    const Surface target = dimension(shape) == 2 ? circle() : sphere(60);
    CurveOptions options = of_order(3);
    const CurveResult eased = curve(rounded_box(shape), target, options);
    EXPECT_EQ(eased.adapted.summary().inverted_cells, 0);
    EXPECT_LT(eased.deviation.at_nodes, eased.deviation.before / 5);
    ASSERT_EQ(eased.adapted.warnings.size(), 1U);
    EXPECT_NE(eased.adapted.warnings[0].find(
                  text("short of the target, by up to ", eased.deviation.at_nodes)),
              std::string::npos);
    options.adapt.optimization = Optimization::Off;
    const CurveResult exact = curve(rounded_box(shape), target, options);
    EXPECT_GT(exact.adapted.summary().inverted_cells, 0);
    EXPECT_LT(exact.deviation.at_nodes, 1e-14);
  }
}

TEST(Curve, RanksEasePinchedCellsAsASerialJobDoes) {
  const Mesh mesh = rounded_box(Shape::Quad);
  const CurveResult serial = curve(mesh, circle(), of_order(3));
  const auto rank_of = [](Index cell) { return cell == 0 ? 1 : 0; };
  on_ranks(mesh, 2, rank_of, [&](const Piece& piece) {
    const CurveResult result = curve(piece.mesh, circle(), of_order(3), piece.partition);
    EXPECT_EQ(result.adapted.summary().inverted_cells, 0);
    EXPECT_NEAR(result.deviation.at_nodes, serial.deviation.at_nodes, 1e-14);
  });
}

TEST(Curve, ACurvedMeshIsRaisedAndRefitted) {
  const CurveResult first = curve(layered_ring(Shape::Quad), circle(), of_order(2));
  Mesh curved = first.raised.mesh;
  curved.points = first.adapted.result().points;
  const CurveResult second = curve(curved, circle(), of_order(4));
  EXPECT_EQ(second.adapted.summary().inverted_cells, 0);
  EXPECT_NEAR(second.deviation.before, first.deviation.between_nodes, 1e-5);
  EXPECT_LT(second.deviation.between_nodes, first.deviation.between_nodes / 50);
}

TEST(Curve, HexahedraWedgesAndPyramidsCurveTogether) {
  const Mesh quads = ring_mesh(Shape::Quad, 12, {1, 1.001, 1.02, 1.3, 2});
  Mesh base;
  base.points = quads.points;
  for (Index cell = 0; cell < quads.cell_count(); ++cell) {
    const Span<Index> n = quads.cells[cell];
    if (cell % 3 != 0) {
      base.add_cell(quads.elements[0], n);
      continue;
    }
    base.add_cell(Element::linear(Shape::Triangle), std::vector{n[0], n[1], n[2]});
    base.add_cell(Element::linear(Shape::Triangle), std::vector{n[0], n[2], n[3]});
  }
  Mesh mesh = extruded(base, {-0.4, 0.4});
  for (Index k = 0; k < 12; ++k) {  // a pyramid on each outer face
    const Index a = 48 + k, b = 48 + (k + 1) % 12;
    mesh.add_cell(Element::linear(Shape::Pyramid),
                  std::vector{a, b, b + 60, a + 60, mesh.point_count()});
    mesh.points.push_back(3 * on_circle((k + 0.5) / 12));
  }
  const CurveResult result = curve(mesh, cylinder());
  EXPECT_TRUE(result.raised.serendipity);
  EXPECT_EQ(result.curved_facets, 12);
  EXPECT_EQ(result.adapted.summary().inverted_cells, 0);
  // Each parabola takes 2/3 of its chord times its height from the area.
  const double taken = 12 * 0.8 * 4 / 3 * std::sin(M_PI / 12) * (1 - std::cos(M_PI / 12));
  EXPECT_NEAR(total_size(result.raised.mesh, result.adapted.result().points),
              total_size(mesh, mesh.points) - taken, 5e-5);
}

TEST(Curve, OrderOneFitsAChangedShape) {
  const Mesh mesh = ring_mesh(Shape::Quad, 60, graded_radii(1, 1e-3, 5, 12));
  const Surface ellipse =
      mapped(circle(), [](const Vec3& p) { return Vec3(1.3 * p.x(), 0.9 * p.y(), 0); });
  const CurveResult result = curve(mesh, ellipse, of_order(1));
  EXPECT_EQ(result.raised.mesh.cells, mesh.cells);
  EXPECT_EQ(result.adapted.summary().inverted_cells, 0);
  for (Index node = 0; node < 60; ++node) {
    const Vec3& p = result.adapted.result().points[node];
    EXPECT_NEAR(std::hypot(p.x() / 1.3, p.y() / 0.9), 1, 4e-7);
  }
}

TEST(Curve, TheResultIsTheSameForAnyThreadsAndInAnyPlaneAndUnits) {
  const Mesh mesh = layered_ring(Shape::Quad);
  const Points expected = curve(mesh, circle(), of_order(3)).adapted.result().points;
  EXPECT_EQ(curve(mesh, circle(), of_order(3), {}, {nullptr, 1}).adapted.result().points, expected);
  const Motion motion = [](const Vec3& p) -> Vec3 {
    return Eigen::AngleAxisd(2, Vec3(1, 2, 3).normalized()) * (1000 * p) + Vec3(5e4, 0, 0);
  };
  const CurveResult turned = curve(mapped(mesh, motion), mapped(circle(), motion), of_order(3));
  EXPECT_EQ(turned.adapted.summary().inverted_cells, 0);
  for (Index node = 0; node < count(expected); ++node) {
    const double tolerance = turned.on_target[node] ? 1e-3 : 30;
    ASSERT_LT((turned.adapted.result().points[node] - motion(expected[node])).norm(), tolerance);
  }
}

TEST(Curve, RanksCarryTheWallAsASerialJobDoesAndEndAsWell) {
  const Mesh mesh = layered_ring(Shape::Quad);
  CurveOptions carry_only = of_order(3);
  carry_only.adapt.optimization = Optimization::Off;
  const CurveResult serial = curve(mesh, circle(), carry_only);
  const double serial_jacobian = least_jacobian(curve(mesh, circle(), of_order(3)));
  const auto rank_of = [](Index cell) { return cell % 12 < 5 ? 0 : 2; };  // rank 1 has the target
  on_ranks(mesh, 3, rank_of, [&](const Piece& piece) {
    const Surface share = piece.cells.empty() ? circle() : Surface();
    const CurveResult optimized = curve(piece.mesh, share, of_order(3), piece.partition);
    EXPECT_EQ(optimized.adapted.summary().inverted_cells, 0);
    EXPECT_GT(least_jacobian(optimized), 0.95 * serial_jacobian);
    const CurveResult result = curve(piece.mesh, share, carry_only, piece.partition);
    EXPECT_EQ(result.deviation.between_nodes, serial.deviation.between_nodes);
    for (Index cell = 0; cell < piece.mesh.cell_count(); ++cell) {
      for (std::size_t n = 0; n < 16; ++n) {
        const Index here = result.raised.mesh.cells[cell][n];
        const Index there = serial.raised.mesh.cells[piece.cells[cell]][n];
        const Vec3 miss =
            result.adapted.result().points[here] - serial.adapted.result().points[there];
        ASSERT_LE(miss.norm(), serial.on_target[there] ? 0 : 1e-8);
      }
    }
  });
}

TEST(Curve, EachRefusalNamesItsCause) {
  const Mesh ring = layered_ring(Shape::Quad), ball = ball_mesh(Shape::Tetrahedron, 1);
  const auto shifted = [](const Vec3& p) -> Vec3 { return p + Vec3(100, 0, 0); };
  const auto in_millimetres = [](const Vec3& p) -> Vec3 { return 1000 * p; };
  const auto bent = [](const Vec3& p) { return Vec3(p.x(), p.y(), p.x() * p.y() / 10); };
  Surface broken = circle(8), unfinished = circle(8);
  broken.simplices.values[3] = 99;
  unfinished.points[2].x() = std::nan("");
  CurveOptions negative, as_given;
  negative.snap_distance = -1;
  as_given.target_scale = 1;
  const std::vector<std::pair<std::string, std::string>> cases{
      {refusal(ring, {}), "empty"},
      {refusal(ring, sphere(4)), "dimension"},
      {refusal(ball, circle(8)), "dimension"},
      {refusal(ring, mapped(circle(), shifted)), "nowhere near"},
      {refusal(ball, mapped(sphere(20), in_millimetres), as_given), "nowhere near"},
      {refusal(mapped(ring, bent), circle()), "plane"},
      {refusal(ring, broken), "point 99"},
      {refusal(ring, unfinished), "finite"},
      {refusal(ring, circle(), negative), "snap distance"},
      {refusal(box_mesh(Shape::Pyramid, 1), sphere(4), of_order(3)), "pyramid"},
      {refusal({}, circle()), "no cells"}};
  for (const auto& [message, word] : cases) {
    EXPECT_NE(message.find(word), std::string::npos) << word << ": " << message;
  }
}

}  // namespace
}  // namespace rbfmesh
