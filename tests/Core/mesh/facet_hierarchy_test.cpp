// Searches among long thin facets, against a look at every facet, and the work that they take.
#include "Core/mesh/facet_hierarchy.h"

#include <gtest/gtest.h>

#include <set>

#include "Core/mesh/facet_crossings.h"
#include "Core/support/infinity.h"
#include "tests/Core/random_points.h"
#include "tests/Core/thin_surfaces.h"

namespace rbfmesh::testing {
namespace {

using facet_tree::Facet;
using facet_tree::Hierarchy;

Vec3 unit_normal_of(const Facet& facet) {
  const auto& [a, b, c] = facet.corners;
  return (b - a).cross(c - a).normalized();
}

/// Whether a segment passes through a triangle, clear of its own ends and of the triangle's rim.
bool pierces(const Vec3& from, const Vec3& to, const Facet& facet) {
  const auto& [a, b, c] = facet.corners;
  Eigen::Matrix3d edges;
  edges << b - a, c - a, from - to;
  if (std::abs(edges.determinant()) < 1e-12) return false;
  const Vec3 shares = edges.inverse() * (from - a);
  return shares.minCoeff() > 1e-6 && std::max(shares[0] + shares[1], shares[2]) < 1 - 1e-6;
}

TEST(FacetHierarchy, FindsTheNearestOfThinFacets) {
  const Points queries = random_points(60, 1);
  for (const ThinSurface& surface : thin_surfaces(200)) {
    const FacetTree tree(surface.points, surface.simplices);
    const auto packets = tree.nearest_to_each(queries, 10);
    for (Index k = 0; k < count(queries); ++k) {
      double least = kInfinity;
      for (Index s = 0; s < surface.simplices.size(); ++s)
        least = std::min(least, tree.distance_to(s, queries[k]));
      ASSERT_NEAR(tree.nearest(queries[k]).distance, least, 1e-14);
      ASSERT_NEAR(packets[k].value().distance, least, 1e-12);
    }
    for (const Vec3& point : surface.points)
      ASSERT_TRUE(tree.nearest(point, 1e-14, [](const FacetTree::Nearest&) { return true; }));
  }
}

TEST(FacetHierarchy, MissesNoThinFacetThatASegmentOrATriangleCrosses) {
  const Points ends = random_points(60, 2);
  Index crossings = 0;
  for (const ThinSurface& surface : thin_surfaces(200)) {
    const Hierarchy tree(surface.points, surface.simplices);
    for (Index k = 0; k + 2 < count(ends); ++k) {
      const Vec3 &a = ends[k], &b = ends[k + 1], c = b + (k % 2 == 0 ? 0.01 : 1) * ends[k + 2];
      const Facet blade{{a, b, c}, kNone, false};
      std::set<Index> along, across;
      for_each_along(tree, a, b, [&](const Facet& facet) { along.insert(facet.simplex); });
      any_across(tree, blade, unit_normal_of(blade), 0,
                 [&](const Facet& facet) { return !across.insert(facet.simplex).second; });
      for (const Facet& facet : tree.facets()) {
        const auto& [p, q, r] = facet.corners;
        if (pierces(a, b, facet)) {
          ++crossings;
          ASSERT_EQ(along.count(facet.simplex), 1U);
          ASSERT_EQ(facet.passage(a, b), unit_normal_of(facet).dot(b - a) > 0 ? 1 : -1);
        }
        const bool meets = pierces(a, b, facet) || pierces(p, q, blade) || pierces(q, r, blade);
        ASSERT_TRUE(!meets || across.count(facet.simplex) == 1);
      }
    }
  }
  EXPECT_GT(crossings, 100);
}

/// How many nodes or facets each kind of search looks at, from 200 of the surface's own facets.
Eigen::Array3d search_work(const ThinSurface& surface) {
  const Hierarchy tree(surface.points, surface.simplices);
  Eigen::Array3d work = Eigen::Array3d::Constant(200);
  for (Index k = 0; k < 200; ++k) {
    const Facet& facet = tree.facet(7919 * k % surface.simplices.size());
    const Vec3 normal = unit_normal_of(facet),
               middle = (facet.corners[0] + facet.corners[1] + facet.corners[2]) / 3;
    const Vec3 step = normal / surface.simplices.size();
    tree.nearest(
        middle + step, kInfinity, 0, [&](Index, double) { return ++work[0] > 0; },
        [](const FacetTree::Nearest&) { return true; });
    for_each_along(tree, middle - step, middle + step, [&](const Facet&) { ++work[1]; });
    any_across(tree, facet, normal, 1e-9, [&](const Facet&) { return ++work[2] < 0; });
  }
  return work;
}

TEST(FacetHierarchy, TenTimesAsManyThinFacetsHardlyLengthenASearch) {
  const auto few = thin_surfaces(300), many = thin_surfaces(3000);
  for (std::size_t k = 0; k < few.size(); ++k) {
    const Eigen::Array3d growth = search_work(many[k]) / search_work(few[k]);
    EXPECT_LT(growth.maxCoeff(), 3) << k << ": " << growth.transpose();
  }
}

}  // namespace
}  // namespace rbfmesh::testing
