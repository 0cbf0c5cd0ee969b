// Planes, curved walls and the roles of patches.
#include "Core/curving/raise.h"
#include "Core/support/error.h"
#include "tests/Core/constraints/jobs.h"

namespace rbfmesh {
namespace {

using namespace testing;

const Where kLeft = [](const Vec3& p) { return near(p.x(), -1); };

Motion piston(std::uint32_t seed) {
  const Vec3 r = random_points(1, seed)[0];
  return [r](const Vec3& p) {
    return Vec3(p + (0.5 + 0.2 * std::sin(2 * p.y() + p.z() + 3 * r.x())) * Vec3::UnitX());
  };
}

/// One letter for each point of a square of 3 x 3 quads.
std::string roles_of(const Targets& targets, const AdaptOptions& options) {
  std::string letters;
  for (const PointRole role : adapt(box_mesh(Shape::Quad, 3), targets, options).roles)
    letters += ".GXsfphr"[static_cast<int>(role)];
  return letters;
}

TEST(Slip, SidesStayInTheirPlanesForEveryKindOfCellAndPose) {
  std::uint32_t seed = 0;
  for (const Shape shape : kShapes) {
    for (int order = 1; order <= (is_polytope(shape) || shape == Shape::Pyramid ? 1 : 2); ++order) {
      SCOPED_TRACE(++seed);
      Mesh mesh = box_mesh(shape, (dimension(shape) == 2 ? 6 : 4) / order);
      if (order > 1) mesh = raise_order(mesh, order).mesh;
      const Points points =
          adapt_posed(mesh, targets_of(mesh, kLeft, piston(seed)), random_pose(seed));
      double slide = 0;
      for (Index k = 0; k < mesh.point_count(); ++k) {
        for (int axis = 1; axis < dimension(shape); ++axis) {
          if (!near(std::abs(mesh.points[k][axis]), 1)) continue;
          ASSERT_NEAR(points[k][axis], mesh.points[k][axis], 1e-12);
          if (!kLeft(mesh.points[k])) slide = std::max(slide, points[k].x() - mesh.points[k].x());
        }
      }
      EXPECT_GT(slide, 0.1);
    }
  }
}

TEST(Slip, PointsStayOnACurvedWallAndNotOnItsChords) {
  // A bent duct: x is the angle and y the radius.
  const Motion arc = [](const Vec3& p) {
    return Vec3((3 + p.y()) * std::sin(p.x()), (3 + p.y()) * std::cos(p.x()), p.z());
  };
  std::uint32_t seed = 0;
  for (const Shape shape : {Shape::Triangle, Shape::Quad, Shape::Tetrahedron, Shape::Hexahedron}) {
    for (const int order : {1, 2}) {
      SCOPED_TRACE(++seed);
      const int cells = order == 1 ? 6 : 4;
      Mesh mesh = box_mesh(shape, cells);
      if (order > 1) mesh = raise_order(mesh, order).mesh;
      const Points plain = mesh.points;
      Targets targets = targets_of(mesh, kLeft, piston(seed));
      targets.positions = moved(targets.positions, arc);
      mesh.points = moved(plain, arc);
      const Points points = adapt_posed(mesh, targets, random_pose(seed));
      const double sag = 4 * (1 - std::cos(1.0 / (order * cells)));
      for (Index k = 0; k < mesh.point_count(); ++k) {
        if (near(std::abs(plain[k].y()), 1)) {
          ASSERT_NEAR(points[k].head<2>().norm(), 3 + plain[k].y(), sag / 15);
        }
      }
    }
  }
}

TEST(Slip, ARimThatLeavesItsPlaneTakesNoPointFurtherOff) {
  const Mesh mesh = box_mesh(Shape::Hexahedron, 5);
  for (const double error : {1e-9, 1e-5, 1e-2}) {
    Targets targets = targets_of(mesh, kLeft, piston(1));
    const Index stray = point_at(mesh.points, {-1, -1, 0.2});
    targets
        .positions[std::find(targets.ids.begin(), targets.ids.end(), stray) - targets.ids.begin()]
        .y() += error;
    const AdaptResult result = adapt(mesh, targets);
    for (Index k = 0; k < mesh.point_count(); ++k) {
      if (near(mesh.points[k].y(), -1)) {
        ASSERT_LE(std::abs(result.result().points[k].y() + 1), 1.0001 * error);
      }
    }
    EXPECT_EQ(warns(result, "was not given, but changes shape"), error > 1e-3) << error;
  }
}

TEST(Slip, TheRestOfAFlatFloorStaysFlatAndACurvedOneIsWarnedOf) {
  Mesh mesh = box_mesh(Shape::Quad, 12);
  const Motion bump = [](const Vec3& p) {
    return Vec3(p + 0.3 * std::cos(M_PI * p.x()) * Vec3::UnitY());
  };
  Targets targets = targets_of(
      mesh, [](const Vec3& p) { return p.y() == -1 && std::abs(p.x()) < 0.51; }, bump);
  const Points points = adapt_posed(mesh, targets);
  for (const Index k : {1, 2, 10, 11}) EXPECT_NEAR(points[k].y(), -1, 1e-14);

  const Motion sag = [](const Vec3& p) { return Vec3(p + 0.1 * p.x() * p.x() * Vec3::UnitY()); };
  mesh.points = moved(mesh.points, sag);
  targets.positions = moved(targets.positions, sag);
  EXPECT_TRUE(warns(adapt(mesh, targets), "The patch '1' was not given, but changes shape"));
  AdaptOptions options;
  options.conditions.patches = {
      {"floor", facets_where(Adapter(mesh).boundary(), [](const Vec3& p) { return p.y() < -0.89; }),
       PatchRole::Follow}};
  adapt_soundly(mesh, targets, options);
}

TEST(Roles, TheUsersOverrideTheFilesWhichOverrideTheRule) {
  const Mesh mesh = box_mesh(Shape::Quad, 3);
  const Adapter adapter(mesh);
  const auto side = [&](int axis, double at) {
    return facets_where(adapter.boundary(), [&](const Vec3& p) { return p[axis] == at; });
  };
  const Targets targets =
      targets_of(mesh, kLeft, [](const Vec3& p) { return Vec3(p + Vec3(0.2, 0, 0)); });
  AdaptOptions options;
  EXPECT_EQ(roles_of(targets, options), "GssXG..XG..XGssX");
  options.conditions.patches = {{"right", side(0, 1), std::nullopt, true}};
  EXPECT_EQ(roles_of(targets, options), "GssXG..sG..sGssX");
  options.unlisted_boundary = UnlistedBoundary::Follow;
  EXPECT_EQ(roles_of(targets, options), "GffsG..sG..sGffs");
  options.conditions.patches.push_back({"right", side(0, 1), PatchRole::Fixed});
  options.conditions.patches.push_back({"top", side(1, 1), PatchRole::Slide});
  EXPECT_EQ(roles_of(targets, options), "GffXG..XG..XGssX");

  std::string reasons;
  for (const PatchDecision& decision : adapt(mesh, targets, options).decisions)
    reasons += text(decision.name, ' ', role_name(decision.role), ' ', decision.facets, " (",
                    decision.reason, ") ");
  EXPECT_EQ(reasons,
            "0 given 3 (all its points are given) 1 following 3 (Unlisted Boundary) "
            "top sliding 3 (Patch Roles) right fixed 3 (Patch Roles) ");
  options.conditions.patches.push_back({"lost", {12}});
  EXPECT_THROW(adapt(mesh, targets, options), InvalidInput);
}

TEST(Roles, TheyDoNotDependOnWhereThePointsGo) {
  const Mesh mesh = box_mesh(Shape::Quad, 3);
  for (const Vec3& shift : random_points(5, 1, 2))
    EXPECT_EQ(roles_of(targets_of(mesh, kLeft, [&](const Vec3& p) { return Vec3(p + shift); }), {}),
              "GssXG..XG..XGssX");
}

TEST(Roles, TheBorderBetweenTwoNamedPatchesOfOnePlaneStays) {
  const Mesh mesh = box_mesh(Shape::Quad, 6);
  const Points points =
      adapt_posed(mesh, targets_of(mesh, kLeft, piston(2)), Eigen::Isometry3d::Identity(),
                  [](const Adapter& adapter) {
                    AdaptOptions options;
                    const Where plate = [](const Vec3& p) { return p.y() == -1 && p.x() > 0.3; };
                    options.conditions.patches = {
                        {"plate", facets_where(adapter.boundary(), plate), PatchRole::Slide}};
                    return options;
                  });
  EXPECT_EQ(points[4], mesh.points[4]);
  EXPECT_GT(points[3].x(), 0.01);
}

}  // namespace
}  // namespace rbfmesh
