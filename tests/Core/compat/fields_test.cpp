// The fields that carry a motion: affine, thin-plate, multilevel and stepped.
#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <cmath>

#include "Core/rbf/correction.h"
#include "Core/rbf/stepped_motion.h"
#include "tests/Core/random_points.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

Vec3 rigid(const Vec3& p) {
  return Eigen::AngleAxisd(2.5, Vec3(1, 2, 3).normalized()) * p + Vec3(4, -5, 6);
}
Vec3 sheared(const Vec3& p) { return {2 * p.x() + p.y() + 1, p.y() - p.z() / 2, p.x() + p.z()}; }
Vec3 wavy(const Vec3& p) { return {std::sin(2 * p.y()), p.x() * p.x(), std::cos(p.x() + p.z())}; }

Points values_of(const ThinPlate& spline, const Points& points) {
  Points sums(points.size(), Vec3::Zero());
  spline.add_to(points, sums);
  return sums;
}

Points values_of(const Field& field, const Points& points) {
  Points sums(points.size(), Vec3::Zero());
  field.add_to(points, nearby_groups(points), sums);
  return sums;
}

TEST(Affine, ARigidMotionIsFoundFromSitesInSpaceOrInAPlane) {
  const Points probes = random_points(5, 1);
  for (const int dimension : {2, 3}) {
    const Points sites = random_points(20, 2, dimension), targets = moved(sites, rigid);
    for (const Affine& map : {best_rigid(sites, targets), best_affine(sites, targets)}) {
      EXPECT_LT(greatest_gap(moved(probes, map), moved(probes, rigid)), 1e-13);
    }
  }
}

TEST(Affine, TheResidualIsOrthogonalToLinearFunctions) {
  const Points sites = random_points(30, 3);
  const Affine map = best_affine(sites, moved(sites, wavy));
  Eigen::Matrix<double, 3, 4> moments = Eigen::Matrix<double, 3, 4>::Zero();
  for (const Vec3& p : sites) moments += (map(p) - wavy(p)) * p.homogeneous().transpose();
  EXPECT_LT(moments.norm(), 1e-13);
}

TEST(Affine, AMirrorImageGetsARotation) {
  const Points sites = random_points(30, 4);
  const Eigen::Matrix3d turn =
      best_rigid(sites, moved(sites, [](const Vec3& p) -> Vec3 { return -p; })).linear();
  EXPECT_TRUE(turn.isUnitary(1e-13));
  EXPECT_NEAR(turn.determinant(), 1, 1e-13);
}

TEST(Affine, SitesOnALineGetTheLeastTurnAndOneSiteAShift) {
  const Points line = random_points(10, 5, 1);
  for (const double angle : {0.0, 1.0, M_PI}) {
    const Eigen::Matrix3d turn = Eigen::AngleAxisd(angle, Vec3::UnitZ()).matrix();
    const Points targets = moved(line, [&](const Vec3& p) -> Vec3 { return 3 * turn * p; });
    EXPECT_LT((best_affine(line, targets).linear() - turn * Vec3(3, 1, 1).asDiagonal()).norm(),
              1e-13);
  }
  EXPECT_EQ(best_affine({{1, 2, 3}}, {{2, 2, 2}})(Vec3(5, 5, 5)), Vec3(6, 5, 4));
}

TEST(ThinPlate, ASaddleOnASquareHasItsClosedForm) {
  // The values xy at (+-1, +-1) need no polynomial, and weights of xy / (8 log 2) on r^2 log r^2.
  const Points sites = box_mesh(Shape::Quad, 1).points, probes = random_points(9, 6);
  const auto saddle = [](const Vec3& p) { return Vec3(0, 0, p.x() * p.y()); };
  const Points expected = moved(probes, [&](const Vec3& p) {
    Vec3 sum = Vec3::Zero();
    for (const Vec3& site : sites) {
      const double squared = (p - site).squaredNorm();
      sum += saddle(site) / (8 * std::log(2)) * squared * std::log(squared);
    }
    return sum;
  });
  const ThinPlate spline = ThinPlateSolver(sites).fit(moved(sites, saddle));
  EXPECT_LT(greatest_gap(values_of(spline, probes), expected), 1e-13);
}

TEST(ThinPlate, ItPassesThroughAnySitesAndKeepsLinearFields) {
  for (int dimension = 0; dimension <= 3; ++dimension) {
    for (const Index size : {1, dimension + 1, 40}) {
      Points sites = moved(random_points(size, 7, dimension), rigid);
      const Points probes = size == 1 ? sites : moved(random_points(9, 8, dimension), rigid);
      for (const double gap : {0.0, 1e-10}) {
        const ThinPlateSolver solver(sites);
        EXPECT_LT(
            greatest_gap(values_of(solver.fit(moved(sites, wavy)), sites), moved(sites, wavy)),
            1e-8);
        EXPECT_LT(greatest_gap(values_of(solver.fit(moved(sites, sheared)), probes),
                               moved(probes, sheared)),
                  1e-8);
        if (size == 40) sites.push_back(sites[0] + gap * (sites[1] - sites[0]));
      }
      const ThinPlate repeated = ThinPlateSolver(sites).fit(moved(sites, wavy));
      EXPECT_LT(greatest_gap(values_of(repeated, sites), moved(sites, wavy)), 1e-6);
    }
  }
}

TEST(Correction, EachSiteIsMetWithinAShareOfItsThicknessWhateverCameBefore) {
  // A finely meshed wall under a thin layer, in a coarse far field.
  Sites sites{ring_mesh(Shape::Quad, 900, {1, 50}).points, {}, {}};
  for (const Vec3& point : sites.points) {
    sites.spacing.push_back(2 * M_PI / 900 * point.norm());
    sites.thickness.push_back(point.norm() < 2 ? 1e-6 : 0.3);
  }
  const PointTree tree(sites.points);
  const std::vector<Index> fitted = spread_subset(tree, all_indices(sites.size()), 3, 100);
  const Points rough =
      moved(random_points(sites.size(), 9), [](const Vec3& p) -> Vec3 { return 1e-3 * p; });
  const Points smooth =
      moved(sites.points, [](const Vec3& p) -> Vec3 { return wavy(p.normalized()) / 10; });
  Corrector corrector(sites, tree, fitted);
  for (const Points& values : {rough, smooth}) {
    const Points met = values_of(corrector.fit(values), sites.points);
    for (Index k = 0; k < sites.size(); ++k) {
      ASSERT_LT((met[k] - values[k]).norm(), 0.05 * sites.thickness[k]) << k;
    }
  }
  const Points probes = ring_mesh(Shape::Quad, 7, {1.001, 3}).points;
  const Points between = values_of(corrector.fit(smooth), probes);
  EXPECT_EQ(between, values_of(Corrector(sites, tree, fitted).fit(smooth), probes));
  for (Index k = 0; k < 7; ++k) {
    EXPECT_LT((between[k] - wavy(probes[k].normalized()) / 10).norm(), 1e-3);
  }
}

TEST(Correction, DegenerateSitesAreMetAndConflictingOnesDoNoHarm) {
  for (int dimension = 0; dimension <= 2; ++dimension) {
    Points points = random_points(30, 10, dimension), values = moved(points, wavy);
    points.push_back(points[0]);
    values.push_back(values[0]);
    const Sites sites{points, std::vector(31, 0.1), std::vector(31, 0.01)};
    Corrector corrector(sites, PointTree(points), {0});
    EXPECT_LT(greatest_gap(values_of(corrector.fit(values), points), values), 5e-4);
    values.back().x() += 0.1;  // as on the two sides of a crack that opens
    EXPECT_LT(greatest_gap(values_of(corrector.fit(values), points), values), 0.11);
  }
}

TEST(SteppedMotion, HalfATurnOfABodyFoldsNothingAndKeepsRadii) {
  const Points sites = ring_mesh(Shape::Quad, 32, {1, 6}).points;
  Points targets = sites;
  std::vector<Index> bodies(64, 1);
  for (Index k = 0; k < 32; ++k) {
    targets[k] = -sites[k];
    bodies[k] = 0;
  }
  SteppedMotion motion(sites, moved(targets, rigid), bodies);
  EXPECT_NEAR(motion.relative_turn(), M_PI, 1e-7);
  motion.fit(all_indices(64));
  EXPECT_LT(greatest_gap(motion(sites), moved(targets, rigid)), 1e-9);
  const Vec3 centre = rigid(Vec3::Zero()), normal = rigid(Vec3::UnitZ()) - centre;
  for (const Vec3& p : ring_mesh(Shape::Quad, 5, {1.2, 2, 3, 4, 5.5}).points) {
    const Points near = motion({p, p + 1e-4 * Vec3::UnitX(), p + 1e-4 * Vec3::UnitY()});
    // A twist about the centre keeps both radii and areas.
    EXPECT_NEAR((near[0] - centre).norm() / p.norm(), 1, 0.2);
    EXPECT_NEAR((near[1] - near[0]).cross(near[2] - near[0]).dot(normal) / 1e-8, 1, 0.5);
  }
}

TEST(SteppedMotion, BodiesThatMoveAsOneCarrySpaceRigidly) {
  const Points sites = random_points(12, 11), probes = random_points(5, 12);
  SteppedMotion motion(sites, moved(sites, rigid), {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2});
  motion.fit(all_indices(12));
  EXPECT_LT(motion.relative_turn(), 1e-7);
  EXPECT_LT(greatest_gap(motion(probes), moved(probes, rigid)), 1e-10);
}

}  // namespace
}  // namespace rbfmesh
