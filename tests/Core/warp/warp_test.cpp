// The multilevel interpolant, and wall layers.
#include "Core/warp/multilevel.h"
#include "tests/Core/constraints/jobs.h"

namespace rbfmesh {
namespace {

using namespace testing;

TEST(Multilevel, ItIsLinearAndMeetsItsSites) {
  // A coarse sphere round a fine one, with more sites than the spline takes.
  Sites sites;
  for (const auto& [radius, size] : {std::pair(1.0, 600), std::pair(1e-3, 3000)}) {
    for (int k = 0; k < size; ++k) {
      const double z = 1 - (2 * k + 1.0) / size, angle = 2.399963 * k, ring = std::sqrt(1 - z * z);
      sites.points.emplace_back(radius * Vec3(ring * std::cos(angle), ring * std::sin(angle), z));
      sites.spacing.push_back(5 * radius / std::sqrt(size));
      sites.thickness.push_back(1e-6 * radius);
    }
  }
  const Lists groups = nearby_groups(sites.points);
  const Points a =
      moved(sites.points, [](const Vec3& p) { return Vec3((9 * p.normalized()).array().sin()); });
  const Points b = random_points(sites.size(), 1);
  Points sum = a;
  for (Index k = 0; k < sites.size(); ++k) sum[k] += 1e-3 * b[k];
  for (const bool rough : {false, true}) {
    const Multilevel levels(sites, rough);
    const auto at_sites = [&](const Points& values) {
      return levels.evaluate(levels.fit(values), levels.probe(sites.points, groups));
    };
    Points of_a = at_sites(a);
    const Points of_b = at_sites(b);
    EXPECT_LT(greatest_gap(of_a, a), 1e-3);
    EXPECT_LT(greatest_gap(of_b, b), 1e-2);
    for (Index k = 0; k < sites.size(); ++k) of_a[k] += 1e-3 * of_b[k];
    EXPECT_LT(greatest_gap(at_sites(sum), of_a), 1e-7);
  }
}

constexpr int kSegments = 64;

/// Expects the first edges to be `scale` times as long as they were, and normal to the wall.
void expect_layer(const Mesh& mesh, const Points& points, double scale) {
  for (Index k = 0; k < kSegments; ++k) {
    const Vec3 edge = points[k + kSegments] - points[k];
    const Vec3 along = points[(k + 1) % kSegments] - points[(k + kSegments - 1) % kSegments];
    ASSERT_NEAR(edge.norm() / (mesh.points[k + kSegments] - mesh.points[k]).norm(), scale,
                0.03 * scale);
    ASSERT_LT(std::abs(edge.normalized().dot(along.normalized())), 0.03);
  }
}

TEST(WallLayers, TheyKeepTheirHeightAndAngleUnderBumpsAndHalfATurn) {
  std::uint32_t seed = 0;
  for (const Shape shape : {Shape::Quad, Shape::Triangle}) {
    for (const double first : {1e-8, 1e-3}) {
      for (const double angle : {0.0, M_PI}) {
        SCOPED_TRACE(++seed);
        const Mesh mesh = ring_mesh(shape, kSegments, graded_radii(1, first, 20, 24));
        const Motion ripple = [&](const Vec3& p) {
          return Vec3((1 + 0.12 * std::sin(5 * std::atan2(p.y(), p.x()) + seed)) *
                      body_motion(angle)(p));
        };
        const Targets targets = targets_of(
            mesh, [](const Vec3& p) { return p.norm() < 1 + 1e-12; }, ripple);
        const Eigen::Isometry3d pose =
            first > 1e-4 ? random_pose(seed) : Eigen::Isometry3d::Identity();
        expect_layer(mesh,
                     angle == 0 ? adapt_posed(mesh, targets, pose)
                                : adapt_soundly(mesh, targets).result().points,
                     1);
      }
    }
  }
}

TEST(WallLayers, ThickCellsKeepTheirShapeOnABodyThatTurnsFar) {
  for (const Shape shape : {Shape::Quad, Shape::Triangle}) {
    // Its cells are as high as they are wide.
    std::vector<double> radii{1};
    while (radii.back() < 20) radii.push_back(radii.back() * (1 + 2 * M_PI / kSegments));
    const Mesh mesh = ring_mesh(shape, kSegments, radii);
    const auto is_wall = [&](Index point) { return mesh.points[point].norm() < 1 + 1e-12; };
    for (const double angle : {M_PI / 2, 2.2, M_PI}) {
      const std::vector<double> shapes =
          adapt_soundly(mesh, boundary_targets(mesh, body_motion(angle)))
              .assessment.shape_preservation;
      // The shear is even if the angle falls with the logarithm of the radius.
      const double even = 2 / (2 + std::pow(angle / std::log(radii.back()), 2));
      for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
        const bool touches = std::any_of(mesh.cells[cell].begin(), mesh.cells[cell].end(), is_wall);
        ASSERT_GT(shapes[cell], touches ? 0.95 : 0.8 * even) << angle;
      }
    }
    const Targets targets = boundary_targets(mesh, body_motion(2));
    EXPECT_LT(greatest_gap(adapt_on_ranks(mesh, targets, 2), adapt(mesh, targets).result().points),
              1e-5);
  }
}

TEST(WallLayers, TheyGrowWithTheirBodyButNotWithItsStretching) {
  const Mesh mesh = ring_mesh(Shape::Quad, kSegments, graded_radii(1, 1e-5, 20, 24));
  for (const Vec3& scale : {Vec3(2, 2, 1), Vec3(1.6, 1 / 1.6, 1)}) {
    const Motion motion = [&](const Vec3& p) {
      return p.norm() < 2 ? Vec3(p.cwiseProduct(scale)) : p;
    };
    expect_layer(mesh, adapt_soundly(mesh, boundary_targets(mesh, motion)).result().points,
                 std::sqrt(scale.prod()));
  }
}

TEST(WallLayers, TheyKeepTheirHeightOnAWavyFloorInSpace) {
  Mesh mesh = box_of({-1, 0, -1}, {1, 1, 1}, {12, 10, 12});
  mesh.points = moved(mesh.points, [](const Vec3& p) {
    return Vec3(p.x(), 2 * std::expm1(9 * p.y()) / std::expm1(9), p.z());
  });
  const auto height = [](const Vec3& p) {
    return 0.15 * std::cos(M_PI * p.x()) * std::cos(M_PI * p.z());
  };
  const Targets targets = targets_of(
      mesh, [](const Vec3& p) { return p.y() == 0; },
      [&](const Vec3& p) { return Vec3(p + height(p) * Vec3::UnitY()); });
  const Points points = adapt_posed(mesh, targets);
  const double first = 2 * std::expm1(0.9) / std::expm1(9);
  for (const Index k : targets.ids) {
    const Vec3 &p = mesh.points[k], dx = 1e-6 * Vec3::UnitX(), dz = 1e-6 * Vec3::UnitZ();
    const Vec3 normal =
        Vec3(height(p - dx) - height(p + dx), 2e-6, height(p - dz) - height(p + dz)).normalized();
    const Vec3 edge = points[point_at(mesh.points, p + first * Vec3::UnitY())] - points[k];
    ASSERT_LT((edge / first - normal).norm(), 0.06);
  }
}

}  // namespace
}  // namespace rbfmesh
