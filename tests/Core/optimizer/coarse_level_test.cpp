// The optimiser's coarse level, judged by the cells of the mesh.
#include "tests/Core/constraints/jobs.h"

namespace rbfmesh {
namespace {

using namespace testing;

/// Flat sides slide, and round ones stay.
AdaptOptions sliding(const Mesh& mesh) {
  AdaptOptions options;
  if (mesh.dimension() == 3) options.unlisted_boundary = UnlistedBoundary::Slide;
  return options;
}

/// The first iterate, which the fine level has not touched.
Points after_coarse_level(const Mesh& mesh, const Targets& targets) {
  const AdaptResult result = adapt(mesh, targets, sliding(mesh));
  EXPECT_TRUE(result.converged);
  return result.history[0].iterate->points;
}

Points interpolated(const Mesh& mesh, const Targets& targets) {
  AdaptOptions off = sliding(mesh);
  off.optimization = Optimization::Off;
  return adapt(mesh, targets, off).result().points;
}

/// Hexahedra that grow away from the middle of the plane y = 0.
Mesh plate_in_space() {
  Mesh mesh = box_mesh(Shape::Hexahedron, 16);
  mesh.points = moved(mesh.points, [](const Vec3& p) {
    const Vec3 half(p.x(), 0.55 * (p.y() + 1), p.z());
    return Vec3(1.5 * (2.7 * half.array()).sinh());
  });
  return mesh;
}

TEST(CoarseLevel, ItTakesATenthOffTheWorstShortfallOfABentBodyInAPlane) {
  const Mesh mesh = ring_mesh(Shape::Quad, 64, graded_radii(1, 0.05, 20, 30));
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    const Vec3 r = random_points(1, seed)[0];
    const Targets targets = targets_of(
        mesh, [](const Vec3& p) { return p.norm() < 1.01; },
        [&](const Vec3& p) {
          return Vec3(body_motion(0.2 * r.x(), 7 + r.y())(0.999 * p) +
                      0.1 * p.x() * p.x() * Vec3::UnitY());
        });
    const double before = worst_shape(mesh, interpolated(mesh, targets));
    EXPECT_LT(1 - worst_shape(mesh, after_coarse_level(mesh, targets)), 0.9 * (1 - before)) << seed;
  }
}

TEST(CoarseLevel, ItKeepsASlipPlaneAndIsTheSameOnThreeRanks) {
  const Mesh mesh = plate_in_space();
  const Targets targets = targets_of(
      mesh, [](const Vec3& p) { return p.z() == 0 && std::abs(p.x()) < 0.6 && p.y() < 3; },
      [](const Vec3& p) {
        return Vec3(p.x(), 5 * std::sin(p.y() / 5), 5 - 5 * std::cos(p.y() / 5));
      });
  const Points points = after_coarse_level(mesh, targets);
  EXPECT_GT(worst_shape(mesh, points), worst_shape(mesh, interpolated(mesh, targets)));
  for (Index k = 0; k < mesh.point_count(); ++k) {
    if (mesh.points[k].y() != 0) continue;
    ASSERT_EQ(points[k].y(), 0);
  }
  EXPECT_LT(
      greatest_gap(adapt_on_ranks(mesh, targets, 3, [&](const Adapter&) { return sliding(mesh); }),
                   adapt(mesh, targets, sliding(mesh)).result().points),
      1e-6);
}

TEST(CoarseLevel, AnAffineMotionAndOneWithGoodCellsAreLeftAlone) {
  const Mesh mesh = ring_mesh(Shape::Triangle, 48, graded_radii(1, 0.1, 10, 16));
  const Motion shear = [](const Vec3& p) { return Vec3(1.3 * p.x() + 0.3 * p.y(), p.y(), 0); };
  EXPECT_LT(greatest_gap(after_coarse_level(mesh, boundary_targets(mesh, shear)),
                         moved(mesh.points, shear)),
            1e-10);
  const Targets mild = boundary_targets(
      mesh, [](const Vec3& p) { return Vec3(p + (p.norm() < 2 ? 0.3 : 0) * Vec3::UnitX()); });
  EXPECT_EQ(after_coarse_level(mesh, mild), interpolated(mesh, mild));
}

}  // namespace
}  // namespace rbfmesh
