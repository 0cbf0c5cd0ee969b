// Searches for sites and choices among them, against searches of all pairs.
#include "Core/rbf/sites.h"

#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "tests/Core/random_points.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

double least_distance(const Points& sites, const Vec3& from, Index except = kNone) {
  double least = HUGE_VAL;
  for (Index k = 0; k < count(sites); ++k) {
    if (k != except) least = std::min(least, (sites[k] - from).norm());
  }
  return least;
}

std::vector<Index> sorted(std::vector<Index> values) {
  std::sort(values.begin(), values.end());
  return values;
}

/// In space, in a plane, on a line, one point, and one point many times.
std::vector<Points> clouds() {
  return {random_points(300, 1), random_points(129, 2, 2), random_points(65, 3, 1),
          random_points(1, 4), random_points(70, 5, 0)};
}

TEST(PointSearch, TheTreeFindsWhatASearchOfAllDoes) {
  for (const Points& sites : clouds()) {
    const PointTree tree(sites);
    std::vector<Index> found{7};
    for (const Vec3& query : random_points(20, 6)) {
      std::vector<Index> expected;
      for (Index k = 0; k < count(sites); ++k) {
        if ((sites[k] - query).norm() < 0.8) expected.push_back(k);
      }
      tree.within(query, 0.8, found);
      EXPECT_EQ(sorted(found), expected);
      EXPECT_NEAR(tree.distance(query), least_distance(sites, query), 1e-15);
    }
  }
  EXPECT_TRUE(std::isinf(PointTree({}).distance(Vec3::Zero())));
}

TEST(PointSearch, GroupsGiveTheDistancesAndSumsOfEachPointAlone) {
  EXPECT_EQ(nearby_groups({}).size(), 0);
  for (const Points& points : clouds()) {
    const Lists groups = nearby_groups(points);
    ASSERT_EQ(sorted(groups.values), all_indices(count(points)));
    for (const Points& sites : clouds()) {
      const Points weights = random_points(count(sites), 7);
      const std::vector<double> distances = nearest_distances(PointTree(sites), points, groups);
      Points sums = points, expected = points;
      add_compact_sums(sites, weights, 0.5, points, groups,
                       centres_in_reach(PointTree(sites), 0.5, points, groups), sums);
      for (Index i = 0; i < count(points); ++i) {
        ASSERT_NEAR(distances[i], least_distance(sites, points[i]), 1e-15);
        for (Index k = 0; k < count(sites); ++k) {
          const double t = (sites[k] - points[i]).norm() / 0.5;
          if (t < 1) expected[i] += std::pow(1 - t, 4) * (1 + 4 * t) * weights[k];
        }
      }
      EXPECT_LT(greatest_gap(sums, expected), 1e-13);
    }
  }
}

TEST(Sites, TheCanonicalOrderIgnoresNumberingEvenOnASymmetricMesh) {
  const Points points = box_mesh(Shape::Hexahedron, 4).points;
  Points shuffled = points;
  std::shuffle(shuffled.begin(), shuffled.end(), std::mt19937(1));
  const Points ordered = select(points, canonical_order(points, Vec3::Zero()));
  EXPECT_EQ(select(shuffled, canonical_order(shuffled, Vec3::Zero())), ordered);
  for (Index k = 1; k < count(ordered); ++k) ASSERT_LE(ordered[k].norm(), ordered[k - 1].norm());
  EXPECT_NEAR(diameter(points), 2 * std::sqrt(3), 1e-14);
  EXPECT_EQ(starting_with({3, 1}, 5), (std::vector<Index>{3, 1, 0, 2, 4}));
}

TEST(Sites, TheRandomSubsetHasItsSizeAndFavoursNone) {
  const std::vector<Index> all = all_indices(20);
  EXPECT_EQ(random_subset(all, 1, 5), all);
  EXPECT_EQ(random_subset(all, 1e-9, 5).size(), 1U);
  EXPECT_EQ(random_subset(all, 0.5, 5), random_subset(all, 0.5, 5));
  std::vector<int> taken(all.size(), 0);
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    const std::vector<Index> subset = random_subset(all, 0.29, seed);
    ASSERT_EQ(subset.size(), 6U);
    ASSERT_EQ(subset, sorted(subset));
    for (const Index site : subset) ++taken[site];
  }
  for (const int times : taken) EXPECT_NEAR(times, 300, 4 * std::sqrt(1000 * 0.3 * 0.7));
}

TEST(Sites, ASeparatedSubsetKeepsItsDistanceAndLeavesNoHole) {
  for (const Points& points : clouds()) {
    const auto radius = [](Index) { return 0.3; };
    const Points chosen =
        select(points, separated_subset(PointTree(points), all_indices(count(points)), radius));
    for (Index k = 0; k < count(chosen); ++k) ASSERT_GE(least_distance(chosen, chosen[k], k), 0.3);
    for (const Vec3& point : points) ASSERT_LT(least_distance(chosen, point), 0.3);
  }
}

TEST(Sites, ASpreadSubsetKeepsItsLimitInAnyUnitsAndPosition) {
  const Points points = box_mesh(Shape::Quad, 40).points;
  const std::vector<Index> all = all_indices(count(points));
  const Points turned = moved(points, [](const Vec3& p) -> Vec3 {
    return Eigen::AngleAxisd(1, Vec3(1, 2, 3).normalized()) * (1000 * p) + Vec3(1e4, 0, 0);
  });
  for (const Index most : {1, 100, 2000}) {
    const std::vector<Index> chosen = spread_subset(PointTree(points), all, 0.1, most);
    EXPECT_LE(count(chosen), most);
    EXPECT_GE(count(chosen), std::min(most, 400) / 2);
    EXPECT_EQ(spread_subset(PointTree(turned), all, 100, most), chosen);
  }
}

TEST(Sites, AGradedSubsetGivesASmallBodyItsShare) {
  const Points points = ring_mesh(Shape::Quad, 500, {1, 1000}).points;
  std::vector<double> spacing;
  for (const Vec3& point : points) spacing.push_back(2 * M_PI / 500 * point.norm());
  const std::vector<Index> chosen = graded_subset(PointTree(points), spacing, {777}, 500, 100);
  EXPECT_LE(count(chosen), 100);
  EXPECT_EQ(chosen[0], 777);
  EXPECT_NEAR(std::count_if(chosen.begin(), chosen.end(), [](Index k) { return k < 500; }), 40, 15);
}

}  // namespace
}  // namespace rbfmesh
