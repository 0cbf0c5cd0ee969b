#include "Core/curving/projection.h"

#include <gtest/gtest.h>

#include "Core/curving/deviation.h"
#include "Core/support/error.h"
#include "tests/Core/curving/shapes.h"

namespace rbfmesh {
namespace {

using namespace testing;

/// A mesh with only its boundary moved.
struct Projected {
  Projected(const Mesh& input, const Surface& surface, int order,
            std::optional<double> snap_distance = {}) {
    const RaisedMesh raised = raise_order(input, order);
    mesh = raised.mesh;
    const Boundary boundary = find_boundary(mesh);
    const Wall wall(input, raised, boundary, kFeatureAngle);
    const Target target(merge_surface(surface, mesh.dimension(), nullptr), wall, kFeatureAngle);
    const Coverage coverage = find_coverage(wall, target, order, snap_distance);
    const Projection projection = project(wall, target, coverage, kFeatureAngle);
    deviation = measure_deviation(wall, target, coverage, projection.positions, {});
    facets = std::count(coverage.on_target.begin(), coverage.on_target.end(), 1);
    passed_over = coverage.passed_over.size();
    positions = mesh.points;
    for (Index k = 0; k < count(wall.points); ++k) {
      positions[boundary.mesh_points[k]] = projection.positions[k];
      if (projection.on_target[k]) nodes.push_back(boundary.mesh_points[k]);
    }
  }
  double size() const { return total_size(mesh, positions); }

  Mesh mesh;
  Points positions;
  std::vector<Index> nodes;  // on the target
  Deviation deviation;
  std::ptrdiff_t facets;
  std::size_t passed_over;
};

/// log2 of how much the error in a ball's size falls when its cells are halved.
double rate(Shape shape, const Surface& surface, double exact, int per_radius, int order) {
  const auto error = [&](int n) {
    return Projected(ball_mesh(shape, n), surface, order).size() - exact;
  };
  return std::log2(std::abs(error(per_radius) / error(2 * per_radius)));
}

// Order p promises p + 1; at an even order the leading error cancels, which gives one more.
TEST(Projection, ADisksAreaConvergesAtTheRateOfTheOrder) {
  constexpr int kSegments = 100000;
  const Surface surface = circle(kSegments);
  const double exact = kSegments * std::sin(2 * M_PI / kSegments) / 2;
  for (int order = 1; order <= 5; ++order) {
    EXPECT_GT(rate(Shape::Triangle, surface, exact, order < 4 ? 4 : 1, order),
              order + 2 - order % 2 - 0.4)
        << order;
  }
}

TEST(Projection, ABallsVolumeConvergesAtTheRateOfTheOrder) {
  const Surface surface = sphere(250);
  double exact = 0;
  for (Index s = 0; s < surface.simplices.size(); ++s) {
    const auto at = [&](int k) { return surface.points[surface.simplices[s][k]]; };
    exact += std::abs(at(0).cross(at(1)).dot(at(2))) / 6;
  }
  for (int order = 1; order <= 3; ++order) {
    EXPECT_GT(rate(Shape::Tetrahedron, surface, exact, order < 3 ? 2 : 1, order),
              order + 2 - order % 2 - 0.4)
        << order;
  }
}

TEST(Projection, TheDeviationIsTheSagittaBeforeAndTheParabolasErrorAfter) {
  const Projected result(ring_mesh(Shape::Quad, 12, {1, 1.2}), circle(48000), 2);
  const double half = M_PI / 12, sagitta = 1 - std::cos(half), t = 2.0 / 3;
  EXPECT_EQ(result.facets, 12);
  EXPECT_NEAR(result.deviation.before, sagitta, 1e-8);
  EXPECT_LT(result.deviation.at_nodes, 1e-14);
  EXPECT_NEAR(result.deviation.between_nodes,
              1 - std::hypot(t * std::sin(half), 1 - t * t * sagitta), 1e-8);
}

TEST(Projection, ACoarseMeshOfASmoothBodyGetsEquallySpacedNodes) {
  const Projected result(ring_mesh(Shape::Triangle, 4, {1, 3}), circle(), 3);
  ASSERT_EQ(result.nodes.size(), 12U);
  for (const Index node : result.nodes) {
    const Vec3& p = result.positions[node];
    EXPECT_NEAR(std::remainder(std::atan2(p.y(), p.x()), M_PI / 6), 0, 1e-5);
  }
}

TEST(Projection, TheRimsOfACylinderStaySharp) {
  for (const Shape shape : {Shape::Tetrahedron, Shape::Hexahedron, Shape::Wedge}) {
    const Projected result(mapped(box_mesh(shape, 2), inflate_xy), cylinder(), 4);
    EXPECT_LT(result.deviation.between_nodes, 2e-4);
    EXPECT_NEAR(result.size(), 2 * M_PI, 2e-4);
  }
}

TEST(Projection, CornersAndEdgesFollowABoxThatHasMovedBySeveralCells) {
  const Eigen::AngleAxisd turn(0.1, Vec3(1, 1, 2).normalized());
  for (const Shape shape : {Shape::Quad, Shape::Polygon, Shape::Tetrahedron, Shape::Polyhedron}) {
    const bool flat = dimension(shape) == 2;
    const Motion motion = [&](const Vec3& p) -> Vec3 {
      const Vec3 stretched(1.15 * p.x() + 0.1, 0.8 * p.y(), p.z());
      return flat ? stretched : turn * stretched;
    };
    const Boundary box = find_boundary(box_mesh(flat ? Shape::Triangle : Shape::Tetrahedron, 1));
    const Projected result(box_mesh(shape, 12), {moved(box.points, motion), box.simplices}, 1);
    EXPECT_LT(result.deviation.between_nodes, 1e-12);
    for (const Index node : result.nodes) {
      const Vec3& rest = result.mesh.points[node];
      const bool corner = rest.head(dimension(shape)).cwiseAbs().minCoeff() == 1;
      ASSERT_LT((result.positions[node] - motion(rest)).norm(), corner ? 1e-12 : 0.1)
          << rest.transpose();
    }
  }
}

TEST(Projection, NodesKeepToTheirSideOfAnAirfoilThinnerThanItsBulge) {
  const Motion foil = airfoil(0.01, 0.25);
  const Projected result(mapped(ring_mesh(Shape::Quad, 12, {1, 2}), foil), mapped(circle(), foil),
                         4);
  ASSERT_EQ(result.facets, 12);
  const Surface true_shape = mapped(circle(), foil);
  const FacetTree tree(true_shape.points, true_shape.simplices);
  for (Index cell = 0; cell < 12; ++cell) {
    std::vector<Index> nodes;
    result.mesh.side_nodes(cell, 3, nodes);
    for (std::size_t k = 2; k < nodes.size(); ++k) {
      EXPECT_EQ(tree.nearest(result.positions[nodes[k]]).simplex * 12 / 4000, cell);
    }
  }
}

TEST(Projection, ATrailingEdgeFindsOneThatHasMovedAlongTheChord) {
  const Motion foil = airfoil(0.1, 0.05);
  const Mesh mesh = mapped(ring_mesh(Shape::Quad, 80, {1, 8}), foil);
  for (const double scale : {0.96, 1.04}) {
    const Motion changed = [&](const Vec3& p) -> Vec3 { return scale * foil(p); };
    const Projected result(mesh, mapped(circle(), changed), 1);
    EXPECT_EQ(result.facets, 80);
    EXPECT_LT((result.positions[0] - Vec3(2 * scale, 0, 0)).norm(), 1e-12);
    for (Index k = 0; k < 80; ++k) {
      const Vec3 before = mesh.points[(k + 1) % 80] - mesh.points[k];
      const Vec3 after = result.positions[(k + 1) % 80] - result.positions[k];
      EXPECT_NEAR(after.dot(before) / before.squaredNorm(), 1, 0.5) << scale << ' ' << k;
    }
  }
}

TEST(Projection, NodesStayInSymmetryPlanesThatASweptWingPassesThrough) {
  const Motion foil = airfoil(0.1, 0.05);
  const Motion wing = [&](const Vec3& p) -> Vec3 {
    return foil(p).cwiseProduct(Vec3(1 - 0.1 * p.z(), 1, 1)) + Vec3(0.8 * p.z(), 0.1 * p.z(), 0);
  };
  const Mesh mesh =
      mapped(extruded(ring_mesh(Shape::Quad, 16, graded_radii(1, 1e-3, 6, 6)), {0, 0.5, 1}), wing);
  const Surface surface = patch(
      1000, 30, [&](double u, double v) { return wing(on_circle(u) + Vec3(0, 0, 3 * v - 1.03)); });
  const Projected result(mesh, surface, 3);
  EXPECT_EQ(result.facets, 32);
  EXPECT_LT(result.deviation.at_nodes, 1e-9);
  EXPECT_LT(result.deviation.between_nodes, result.deviation.before / 10);
  for (const Index node : result.nodes) {
    const double z = result.mesh.points[node].z();
    EXPECT_TRUE((z != 0 && z != 1) || result.positions[node].z() == z);
  }
}

TEST(Projection, BoundaryBeyondTheEndOfTheTargetStays) {
  const Surface arc = patch(1000, 0, [](double u, double) { return on_circle(u / 3); });
  EXPECT_EQ(Projected(ring_mesh(Shape::Quad, 24, {1, 2}), arc, 2).facets, 8);
}

TEST(Projection, BothSidesOfABaffleGoToOneSheet) {
  const Motion foil = airfoil(0, 0.2);
  const Surface arc = patch(1000, 0, [&](double u, double) {
    const double radius = 5.2, angle = (2 * u - 1) * std::asin(2 / radius);
    return Vec3(radius * std::sin(angle), radius * std::cos(angle) - 4.8, 0);
  });
  const Projected result(mapped(ring_mesh(Shape::Quad, 16, {1, 4}), foil), arc, 2);
  EXPECT_EQ(result.facets, 16);
  EXPECT_LT(result.deviation.at_nodes, 1e-12);
}

TEST(Projection, TheSnapDistanceSaysWhatIsNear) {
  const Mesh mesh = ring_mesh(Shape::Quad, 64, {1, 2});
  const Surface bump = patch(4000, 0, [](double u, double) -> Vec3 {
    return (1 + 0.1 * std::exp(-std::pow(12 * u - 6, 2))) * on_circle(u);
  });
  EXPECT_EQ(Projected(mesh, bump, 1).facets, 64);
  const Projected automatic(mesh, bump, 2);
  EXPECT_GT(automatic.passed_over, 0U);
  EXPECT_EQ(automatic.facets + automatic.passed_over, 64U);
  EXPECT_EQ(Projected(mesh, bump, 2, 0.2).facets, 64);
  EXPECT_LT(Projected(mesh, bump, 1, 0.05).facets, 64);
  const Surface wider = mapped(circle(), [](const Vec3& p) -> Vec3 { return 1.1 * p; });
  EXPECT_EQ(Projected(mesh, wider, 2).facets, 64);
  EXPECT_THROW(Projected(mesh, wider, 2, 0.05), InvalidInput);
}

}  // namespace
}  // namespace rbfmesh
