// The winding numbers and sags of a closed surface, against sums over all its simplices.
#include "Core/quality/closed_surface.h"

#include <gtest/gtest.h>

#include "Core/quality/sag.h"
#include "Core/quality/windings.h"
#include "Core/support/parallel.h"
#include "tests/Core/random_points.h"
#include "tests/Core/thin_surfaces.h"

namespace rbfmesh::testing {
namespace {

/// After Van Oosterom and Strackee, "The solid angle of a plane triangle" (1983).
double winding_share(const ThinSurface& surface, Index simplex, const Vec3& at) {
  const auto arm = [&](int k) -> Vec3 {
    return (surface.points[surface.simplices[simplex][k]] - at).normalized();
  };
  const Vec3 a = arm(0), b = arm(1), c = arm(2);
  return std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a)) / (2 * M_PI);
}

TEST(ClosedSurface, WindingNumbersAreSumsOfSolidAnglesOverTheBodiesThatCount) {
  ThinSurface surface;
  std::vector<Index> bodies;
  for (const Index body : {kNone, 0, 5}) {
    surface.add_drum(30, Vec3(0.1 * body, 0, -0.05 * body - 0.2), 0.5, 0.3);
    bodies.resize(surface.simplices.size(), body);
  }
  const facet_tree::Hierarchy tree(surface.points, surface.simplices);
  std::vector<Probe> probes;
  for (const Vec3& place : random_points(120, 1))
    probes.push_back({place, 3 * count(probes), 1e-9});
  const auto numbers = winding_numbers(surface.points, surface.simplices, tree, probes, bodies);
  ASSERT_TRUE(numbers);
  for (const Probe& probe : probes) {
    const Index own = bodies[probe.simplex];
    double sum = 0;
    for (Index s = 0; s < surface.simplices.size(); ++s) {
      if (own == kNone || bodies[s] == kNone || bodies[s] == own)
        sum += winding_share(surface, s, probe.position);
    }
    ASSERT_NEAR((*numbers)[probe.simplex], sum, 1e-9);
  }
}

TEST(ClosedSurface, PlatesInsideABodyOverlapEvenIfItHasACrack) {
  for (const bool has_crack : {false, true}) {
    ThinSurface surface;
    for (Index k = 0; k < 40; ++k) surface.add_drum(4, Vec3(0, 0, k / 40.0), 0.01, 0);
    for (Vec3& point : surface.points) point *= 0.5;
    const Index inner = surface.simplices.size();
    surface.add_drum(50, Vec3(0, 0, -1), 2, 0);
    if (has_crack) {
      surface.points.push_back(surface.points[surface.simplices.values.back()]);
      surface.simplices.values.back() = count(surface.points) - 1;
    }
    const Index size = surface.simplices.size();
    const Flags found = ClosedSurface(surface.points, surface.simplices, Flags(size, 0))
                            .overlapping(Flags(size, 1), {});
    // Just behind the face of a plate lie both the plate and the body.
    for (Index s = 0; s < size; ++s) ASSERT_EQ(found[s] != 0, s < inner) << s;
  }
}

TEST(ClosedSurface, TheSagAtTheHubOfAFanIsThatOfItsWorstPair) {
  for (const double tip : {0.0, 0.1, 2.0}) {
    ThinSurface surface;
    surface.add_drum(150, Vec3::Zero(), 1, tip);
    surface.points = add_scaled(surface.points, random_points(count(surface.points), 1), tip / 100);
    const Points& at = surface.points;
    const Index hub = count(at) - 1, size = surface.simplices.size();
    const Points normals = parallel_points(size, [&](Index s) -> Vec3 {
      const Span<Index> nodes = surface.simplices[s];
      return (at[nodes[1]] - at[nodes[0]]).cross(at[nodes[2]] - at[nodes[0]]).normalized();
    });
    double expected = 0;
    for (Index s = 3; s < size; s += 4) {
      for (Index other = 3; other < size; other += 4) {
        if (normals[s].dot(normals[other]) < kSmooth) continue;
        for (const Index node : surface.simplices[s])
          expected = std::max(expected, std::abs(normals[other].dot(at[node] - at[hub])) / 3);
      }
    }
    EXPECT_NEAR(point_sags(at, surface.simplices, normals, Flags(size, 1))[hub], expected, 1e-9);
  }
}

}  // namespace
}  // namespace rbfmesh::testing
