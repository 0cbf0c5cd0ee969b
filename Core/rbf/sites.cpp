#include "Core/rbf/sites.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

// Radii and quanta are multiplied by this, so that no distance in a regular mesh equals one and
// leaves a choice to rounding.
constexpr double kIrregular = 1.0137291;

/// Widens the subset's radii until it has at most `most` sites.
std::vector<Index> widened_to_fit(const std::function<std::vector<Index>(double)>& choose,
                                  Index most) {
  double factor = kIrregular;
  std::vector<Index> chosen = choose(factor);
  for (int round = 0; round < 40 && count(chosen) > most; ++round) {
    factor *= std::max(1.1, std::sqrt(static_cast<double>(chosen.size()) / most));
    chosen = choose(factor);
  }
  return chosen;
}

}  // namespace

std::vector<Index> all_indices(Index size) {
  std::vector<Index> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

double diameter(const Points& points) {
  Vec3 mean = Vec3::Zero();
  for (const Vec3& p : points) mean += (p - points[0]) / count(points);
  double squared = 0;
  for (const Vec3& p : points) squared = std::max(squared, (p - points[0] - mean).squaredNorm());
  return 2 * std::sqrt(squared);
}

std::vector<Index> canonical_order(const Points& points, const Vec3& centre) {
  double quantum = 1e-300;
  for (const Vec3& p : points) quantum = std::max(quantum, 1e-8 * kIrregular * (p - centre).norm());
  // Only in a symmetric mesh are distances equal; coordinates then decide.
  using Rank = std::pair<std::array<std::int32_t, 4>, Index>;
  std::vector<Rank> ranks(points.size());
  parallel_for(count(points), [&](Index i) {
    const Vec3 offset = (points[i] - centre) / quantum;
    const auto whole = [](double x) { return static_cast<std::int32_t>(std::lround(x)); };
    ranks[i] = {{-whole(offset.norm()), whole(offset.x()), whole(offset.y()), whole(offset.z())},
                i};
  });
  std::sort(ranks.begin(), ranks.end());
  std::vector<Index> order(points.size());
  for (std::size_t k = 0; k < ranks.size(); ++k) order[k] = ranks[k].second;
  return order;
}

std::vector<Index> random_subset(const std::vector<Index>& candidates, double fraction,
                                 std::uint32_t seed) {
  // Selection sampling on the generator's raw output, which every platform agrees on.
  std::mt19937 random(seed);
  const Index size = count(candidates);
  const Index wanted = std::max(1, static_cast<Index>(std::lround(fraction * size)));
  std::vector<Index> chosen;
  for (Index k = 0; k < size; ++k) {
    const double uniform = std::ldexp(static_cast<double>(random()), -32);
    if (uniform * (size - k) < wanted - count(chosen)) chosen.push_back(candidates[k]);
  }
  return chosen;
}

std::vector<Index> separated_subset(const PointTree& sites, const std::vector<Index>& candidates,
                                    const std::function<double(Index)>& radius) {
  Flags covered(sites.points().size(), 0);
  std::vector<Index> chosen, near;
  for (const Index site : candidates) {
    if (covered[site]) continue;
    if (chosen.size() % 256 == 0) check_cancelled();
    chosen.push_back(site);
    sites.within(sites.points()[site], std::max(radius(site), 1e-150), near);
    for (const Index other : near) covered[other] = 1;
  }
  return chosen;
}

std::vector<Index> spread_subset(const PointTree& sites, const std::vector<Index>& candidates,
                                 double spacing, Index most) {
  const auto choose = [&](double factor) {
    return separated_subset(sites, candidates, [&](Index /*site*/) { return factor * spacing; });
  };
  return widened_to_fit(choose, most);
}

std::vector<Index> graded_subset(const PointTree& tree, const std::vector<double>& spacing,
                                 const std::vector<Index>& first, double widest, Index most) {
  // Closer sites than these would cost a dense solve its digits.
  const double closest = 1e-6 * diameter(tree.points());
  const double cells = std::max(0.2, 0.3 * std::sqrt(static_cast<double>(spacing.size()) / most));
  const std::vector<Index> candidates = starting_with(first, count(spacing));
  const auto choose = [&](double factor) {
    return separated_subset(tree, candidates, [&](Index site) {
      return std::min(kIrregular * widest, factor * std::max(closest, cells * spacing[site]));
    });
  };
  return widened_to_fit(choose, most);
}

std::vector<Index> starting_with(const std::vector<Index>& first, Index size) {
  Flags taken(size, 0);
  for (const Index i : first) taken[i] = 1;
  std::vector<Index> order = first;
  for (Index i = 0; i < size; ++i) {
    if (!taken[i]) order.push_back(i);
  }
  return order;
}

}  // namespace rbfmesh
