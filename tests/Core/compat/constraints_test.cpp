// The domain, its tracks, and the part that each point plays.
#include "Core/domain/constraints.h"

#include <gtest/gtest.h>

#include <cmath>

#include "Core/support/error.h"
#include "tests/Core/rank_threads.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

Constraints constrain(const Domain& domain, const Targets& targets,
                      UnlistedBoundary rule = UnlistedBoundary::Automatic,
                      Method method = Method::Robust) {
  AdaptOptions options;
  options.unlisted_boundary = rule;
  options.method = method;
  return make_constraints(domain, find_patches(domain.boundary), targets, options);
}

/// A letter for each point, with a space after each row of `width`.
std::string picture(const Constraints& constraints, Index width) {
  std::string letters;
  for (Index point = 0; point < count(constraints.roles); ++point) {
    if (point > 0 && point % width == 0) letters += ' ';
    const Role role = constraints.roles[point];
    letters += role == Role::Free     ? '.'
               : role == Role::Held   ? 'H'
               : role == Role::Slides ? 's'
                                      : 'f';
  }
  return letters;
}

Targets shifted_side(const Mesh& mesh, const Vec3& shift) {
  return boundary_targets(
      mesh, [&](const Vec3& p) -> Vec3 { return p + shift; },
      [](const Vec3& p) { return p.x() == -1; });
}

TEST(Domain, UnusedPointsAndFlatCellsDoNotCount) {
  Mesh mesh = box_mesh(Shape::Triangle, 2);
  mesh.points.emplace_back(100, 0, 0);
  mesh.add_cell(mesh.elements[0], std::vector{0, 1, 2});
  const Domain domain(mesh, {});
  EXPECT_EQ(domain.dimension, 2);
  EXPECT_EQ(domain.centre, Vec3::Zero());
  EXPECT_DOUBLE_EQ(domain.size, 2 * std::sqrt(2));
  EXPECT_NEAR(domain.least(domain.rest_quality), 2 * (std::sqrt(2) - 1), 1e-15);
  EXPECT_EQ(domain.least(domain.rest_quality, Flags(9, 0)), 1);
  EXPECT_EQ(domain.count_cells([&](Index cell) { return domain.rest_quality[cell] > 0; }), 8);
}

TEST(Domain, AMeshWithNoCellsOrNoUsableSizeIsRefused) {
  EXPECT_THROW(Domain({}, {}), InvalidInput);
  for (const double scale : {0.0, 1e-100, 1e100}) {
    Mesh mesh = box_mesh(Shape::Tetrahedron, 1);
    for (Vec3& point : mesh.points) point *= scale;
    EXPECT_THROW(Domain(mesh, {}), InvalidInput) << scale;
  }
}

TEST(Track, ItFollowsItsFacetsAndHasNoEnd) {
  const Points points{{0, 0, 0.1}, {1, 0, 0.1}, {1, 1, 0.1}};
  Lists triangle, segments;
  triangle.push_back({0, 1, 2});
  segments.push_back({0, 1});
  EXPECT_EQ(Track(points, triangle).slide(points[0], {7, -8, 9}).point, Vec3(7, -8, 0.1));
  EXPECT_EQ(Track(points, segments).slide(points[0], {7, -8, 9}).point, Vec3(7, 0, 0.1));
  segments.push_back({1, 2});
  const Track bent(points, segments);
  EXPECT_FALSE(bent.is_flat());
  const Track::Foot foot = bent.slide(points[0], {3, 0.5, 9});
  EXPECT_EQ(foot.point, Vec3(1, 0.5, 0.1));
  EXPECT_EQ(foot.tangent * Vec3(2, 3, 4), Vec3(0, 3, 0));
  EXPECT_EQ(bent.slide(points[0], {3, -5, 0}).point, points[1]);
  EXPECT_EQ(bent.slide(points[0], {3, 5, 0}).point, Vec3(1, 5, 0.1));

  triangle.push_back({1, 3, 2});  // folded down along x = 1
  const Track folded({points[0], points[1], points[2], {1, 0, -1}}, triangle);
  EXPECT_LT((folded.slide(points[0], {2, 0.5, 1}).point - Vec3(1, 0.5, 0.1)).norm(), 1e-15);
  EXPECT_LT((folded.slide(points[0], {0.5, -3, 1}).point - Vec3(0.5, -3, 0.1)).norm(), 1e-15);
}

TEST(Constraints, EachRuleGivesTheUnlistedBoundaryItsRoles) {
  const Domain domain(box_mesh(Shape::Quad, 3), {});
  const Targets piston = shifted_side(domain.mesh(), {0.2, 0, 0});
  const auto roles = [&](const Targets& targets, auto... options) {
    return picture(constrain(domain, targets, options...), 4);
  };
  EXPECT_EQ(roles(piston), "HssH H..H H..H HssH");
  EXPECT_EQ(roles(shifted_side(domain.mesh(), {0, 0.2, 0})), "HffH H..H H..H HffH");
  EXPECT_EQ(roles({{4}, {{-1.1, 0, 0}}}), "HHHH H..H f..H HHHH");
  EXPECT_EQ(roles({{5}, {{0, 0, 0}}}), "HHHH HH.H H..H HHHH");
  EXPECT_EQ(roles(piston, UnlistedBoundary::Fixed), "HHHH H..H H..H HHHH");
  EXPECT_EQ(roles(piston, UnlistedBoundary::Slide), "HssH H..s H..s HssH");
  EXPECT_EQ(roles(piston, UnlistedBoundary::Follow), "Hfff H..f H..f Hfff");
  EXPECT_EQ(roles(piston, UnlistedBoundary::Fixed, Method::Paper), "Hfff H..f H..f Hfff");
}

TEST(Constraints, PointsSlideInFacesAndAlongEdgesAndCornersStay) {
  const Domain domain(box_mesh(Shape::Tetrahedron, 2), {});
  const Constraints constraints =
      constrain(domain, {{13}, {{0.1, 0.2, 0.3}}}, UnlistedBoundary::Slide);
  Points points(27, Vec3(0.1, 0.2, 0.3));
  constraints.impose(domain.rest(), points);
  for (Index point = 0; point < 27; ++point) {
    const Vec3& rest = domain.rest()[point];
    EXPECT_EQ(points[point], Vec3((rest.array() == 0).select(Vec3(0.1, 0.2, 0.3), rest)));
  }
}

TEST(Constraints, AnchorsKnowTheirBodyAndTheCellsBesideThemOnEveryRank) {
  const Mesh mesh = ring_mesh(Shape::Quad, 12, {1, 1.001, 2, 3});
  const Targets targets{{0, 0}, {{1.1, 0, 0}, {1.1, 0, 0}}};
  const Constraints serial = constrain(Domain(mesh, {}), targets, UnlistedBoundary::Fixed);
  ASSERT_EQ(serial.held.sites.size(), 24);
  ASSERT_EQ(serial.given.size(), 1U);
  EXPECT_EQ(serial.targets[serial.given[0]], targets.positions[0]);
  for (Index k = 0; k < 24; ++k) {
    const bool wall = serial.held.mesh_points[k] < 12;
    const double a = wall ? 1 : 3, b = wall ? 1.001 : 2, cosine = std::cos(M_PI / 6);
    EXPECT_EQ(serial.bodies[k] == serial.bodies[serial.given[0]], wall);
    EXPECT_NEAR(serial.held.sites.thickness[k], std::abs(a - b), 1e-14);
    EXPECT_NEAR(serial.held.sites.spacing[k], std::sqrt(a * a + b * b - 2 * a * b * cosine), 1e-14);
  }
  const auto rank_of = [](Index cell) { return cell % 12 / 6; };
  on_ranks(mesh, 3, rank_of, [&](const Piece& piece) {
    const Constraints shared = constrain(Domain(piece.mesh, piece.partition),
                                         piece.partition.ranks()->rank() == 0 ? targets : Targets(),
                                         UnlistedBoundary::Fixed);
    EXPECT_TRUE(shared.held.sites == serial.held.sites);
    EXPECT_EQ(shared.targets, serial.targets);
    EXPECT_EQ(shared.bodies, serial.bodies);
  });
}

TEST(Constraints, EachBadTargetIsNamed) {
  const Domain domain(box_mesh(Shape::Quad, 1), {});
  const Vec3 zero = Vec3::Zero();
  const std::vector<std::pair<Targets, std::string>> cases{
      {{}, "no points"},
      {{{0, 1}, {zero}}, "2 ids"},
      {{{4}, {zero}}, "id 4"},
      {{{-1}, {zero}}, "id -1"},
      {{{0}, {{std::nan(""), 0, 0}}}, "not finite"},
      {{{0}, {{1e200, 0, 0}}}, "away"},
      {{{3, 0, 3}, {zero, zero, {0, 1e-6, 0}}}, "(1, 1, 0) has conflicting"}};
  for (const auto& [targets, words] : cases) {
    try {
      constrain(domain, targets);
      ADD_FAILURE() << words;
    } catch (const InvalidInput& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace rbfmesh
