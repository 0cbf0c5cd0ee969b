#include "Core/curving/coverage.h"

#include <algorithm>
#include <cmath>

#include "Core/support/error.h"
#include "Core/support/infinity.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kFacing = 0.1;    // the least cosine between a facet and the target at a corner
constexpr double kLeastGap = 0.1;  // a gap below this share of a facet's width is none
constexpr double kGrowth = 4;      // how far the gap may grow along a patch
constexpr double kMuchNearer = 1.5;
constexpr double kShareOfSize = 0.25;  // of the mesh or the target, beyond which nothing is near

/// How one facet lies to the target.
struct Fit {
  double gap = kInfinity;  // infinite if the target does not cover it
  bool is_sure = false;
};

/// Whether the target's nearest point is its border, and the query lies beyond that.
bool is_beyond_border(const Target& target, const Vec3& query, const Foot& foot, double slack) {
  const Vec3 offset = query - foot.point;
  const double height = offset.dot(foot.direction);
  return (offset - height * foot.direction).norm() > slack + std::abs(height) &&
         target.is_on_border(foot.point);
}

/// Whether an interface and another facet lie alike to one place of the target, and the other is
/// the nearer. Corners decide, since a chord may sag by more than a thin layer is high. The
/// boundary keeps the target unless an interface is much nearer.
bool is_outdone(const Wall& wall, const FacetTree& wall_tree, Index facet, Index corner,
                const Foot& foot) {
  if (foot.distance <= 1e-12 * wall.sizes[facet]) return false;
  const auto is_rival = [&](const FacetTree::Nearest& near) {
    const Index other = wall.boundary.simplex_facets[near.simplex];
    const Span<Index> corners = wall.corners[other];
    const int interfaces = wall.is_interface[facet] + wall.is_interface[other];
    const double margin = interfaces == 2            ? 1
                          : wall.is_interface[facet] ? kMuchNearer
                                                     : 1 / kMuchNearer;
    return interfaces > 0 && near.distance < margin * foot.distance &&
           std::abs(wall.normals[other].dot(foot.direction)) > 0.5 &&
           wall.patches.of_facet[other] != wall.patches.of_facet[facet] &&
           std::find(corners.begin(), corners.end(), corner) == corners.end();
  };
  return wall_tree.nearest(foot.point, kMuchNearer * foot.distance, is_rival).has_value();
}

Fit measure_fit(const Wall& wall, const FacetTree& wall_tree, const Target& target, Index facet,
                double reach, bool has_interfaces) {
  const Vec3& normal = wall.normals[facet];
  const auto foot_of = [&](const Vec3& point, double within, double slack) {
    const auto foot = target.on_surface(point, {&normal, 1}, kFacing, within);
    return foot && is_beyond_border(target, point, *foot, slack) ? std::nullopt : foot;
  };
  double gap = 0;
  Index outdone = 0;
  for (const Index corner : wall.corners[facet]) {
    const auto foot = foot_of(wall.points[corner], reach, wall.sizes[facet] / 4);
    if (!foot) return {};
    gap = std::max(gap, foot->distance);
    outdone += has_interfaces && is_outdone(wall, wall_tree, facet, corner, *foot) ? 1 : 0;
  }
  if (2 * outdone >= count(wall.corners[facet])) return {};
  const auto foot = foot_of(wall.centre(facet), gap + wall.sizes[facet], wall.width(facet) / 4);
  if (!foot) return {};
  const double cosine = foot->direction.dot(normal);
  if (gap <= kLeastGap * wall.width(facet) && cosine > 0.75) return {gap, true};
  if (cosine < 0.87) return {gap, false};
  const auto rival = wall_tree.nearest(
      foot->point, foot->distance / kMuchNearer, [&](const FacetTree::Nearest& near) {
        const Index other = wall.boundary.simplex_facets[near.simplex];
        return other != facet && wall.normals[other].dot(foot->direction) > 0.5;
      });
  return {gap, !rival};
}

double median_gap(const std::vector<Fit>& fits) {
  std::vector<double> gaps;
  for (const Fit& fit : fits) {
    if (fit.is_sure) gaps.push_back(fit.gap);
  }
  if (gaps.empty()) return 0;
  std::nth_element(gaps.begin(), gaps.begin() + count(gaps) / 2, gaps.end());
  return gaps[gaps.size() / 2];
}

/// Spreads from the chosen facets along their patches, to those that `joins` accepts.
template <class Joins>
void grow(const Wall& wall, Flags& chosen, const Joins& joins) {
  std::vector<Index> front;
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    if (chosen[facet]) front.push_back(facet);
  }
  while (!front.empty()) {
    const Index facet = front.back();
    front.pop_back();
    for (const Index corner : wall.corners[facet]) {
      for (const Index other : wall.facets_of_corner[corner]) {
        if (chosen[other] || wall.patches.of_facet[other] != wall.patches.of_facet[facet]) continue;
        if (joins(other)) chosen[front.emplace_back(other)] = 1;
      }
    }
  }
}

/// Adds the covered facets that have chosen ones all round: slivers across a tight bend, whose
/// normals say little.
void fill_holes(const Wall& wall, const std::vector<Fit>& fits, Flags& chosen) {
  std::vector<int> open_sides(wall.facet_count(), 0);
  for (const Hinge& hinge : wall.hinges) {
    const auto [first, second] = hinge.facets;
    if (second == kNone || !chosen[second]) ++open_sides[first];
    if (second != kNone && !chosen[first]) ++open_sides[second];
  }
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    if (open_sides[facet] == 0 && fits[facet].gap <= kLeastGap * wall.sizes[facet])
      chosen[facet] = 1;
  }
}

[[noreturn]] void refuse(const Wall& wall, const Target& target, double reach) {
  const double nearest = -parallel_max(count(wall.points), -kInfinity, [&](Index point) {
    return -target.tree().nearest(wall.points[point]).distance;
  });
  throw InvalidInput(
      text("The target is nowhere near the mesh: no boundary facet faces it with all its corners "
           "within ",
           reach, ", and the nearest boundary point is ", nearest,
           " from it. Check the target's units and position, or set a greater snap distance."));
}

}  // namespace

Coverage find_coverage(const Wall& wall, const Target& target, int order,
                       std::optional<double> snap_distance) {
  Eigen::AlignedBox3d box;
  for (const Vec3& point : wall.points) box.extend(point);
  Coverage coverage;
  coverage.reach =
      snap_distance.value_or(kShareOfSize * std::min(box.diagonal().norm(), target.size()));
  const FacetTree wall_tree(wall.points, wall.boundary.simplices);
  const bool has_interfaces = std::count(wall.is_interface.begin(), wall.is_interface.end(), 1) > 0;
  std::vector<Fit> fits(wall.facet_count());
  parallel_for(
      wall.facet_count(),
      [&](Index facet) {
        fits[facet] = measure_fit(wall, wall_tree, target, facet, coverage.reach, has_interfaces);
      },
      128);

  // A mesh that is to be curved was made from the target, so it lies about equally near all over.
  const double usual = order == 1 || snap_distance ? kInfinity : 8 * median_gap(fits);
  const auto is_near = [&](Index f) { return fits[f].gap <= std::max(usual, wall.sizes[f] / 4); };
  std::vector<double> widest(wall.patches.count, 0);
  coverage.on_target.assign(wall.facet_count(), 0);
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    coverage.gaps.push_back(fits[facet].gap);
    if (!fits[facet].is_sure || !is_near(facet)) continue;
    coverage.on_target[facet] = 1;
    double& gap = widest[wall.patches.of_facet[facet]];
    gap = std::max(gap, fits[facet].gap);
  }
  grow(wall, coverage.on_target, [&](Index f) {
    const double limit = kGrowth * widest[wall.patches.of_facet[f]] + kLeastGap * wall.sizes[f];
    return fits[f].gap <= snap_distance.value_or(limit) && is_near(f);
  });
  fill_holes(wall, fits, coverage.on_target);
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    if (fits[facet].is_sure && !coverage.on_target[facet]) coverage.passed_over.push_back(facet);
  }
  if (std::count(coverage.on_target.begin(), coverage.on_target.end(), 1) == 0) {
    refuse(wall, target, coverage.reach);
  }
  return coverage;
}

Flags covered_patches(const Wall& wall, const Coverage& coverage) {
  Flags covered(wall.patches.count, 0);
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    covered[wall.patches.of_facet[facet]] |= coverage.on_target[facet];
  }
  return covered;
}

}  // namespace rbfmesh
