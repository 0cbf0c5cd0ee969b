#include "Core/warp/multilevel.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kMostSplineSites = 1500;
constexpr double kSupport = 5;  // times a level's spacing
constexpr int kDegree = 24;     // of a level's Chebyshev polynomial

SparseMatrix wendland_matrix(const PointTree& tree, double support) {
  const Points& sites = tree.points();
  SparseMatrix matrix;
  matrix.columns = parallel_lists(count(sites), [&](Index i, std::vector<Index>& near) {
    tree.within(sites[i], support, near);
  });
  matrix.values.resize(matrix.columns.values.size());
  const auto fill = [&](Index i) {
    for (std::int64_t k = matrix.columns.offsets[i]; k < matrix.columns.offsets[i + 1]; ++k) {
      const double t = (sites[i] - sites[matrix.columns.values[k]]).norm() / support;
      matrix.values[k] = (1 - t) * (1 - t) * (1 - t) * (1 - t) * (1 + 4 * t);
    }
  };
  parallel_for(count(sites), fill, 256);
  return matrix;
}

/// Chebyshev iteration on the matrix divided by its row sums, whose eigenvalues lie in (0, 1]. It
/// takes 99% of the part of `residual` that those above `least` span.
Points solve(const SparseMatrix& matrix, Points residual) {
  const double least = std::pow(2.65 / kDegree, 2), centre = (1 + least) / 2,
               half = (1 - least) / 2;
  const Index size = matrix.size();
  std::vector<double> scales(size);
  Points weights(size), step(size), next(size);
  parallel_for(size, [&](Index i) {
    const auto first = matrix.values.begin() + matrix.columns.offsets[i];
    scales[i] = 1 / std::accumulate(first, first + count(matrix.columns[i]), 0.0);
    weights[i] = step[i] = scales[i] / centre * residual[i];
  });
  double rho = half / centre;
  for (int k = 1; k < kDegree; ++k) {
    const double before = std::exchange(rho, 1 / (2 * centre / half - rho));
    const auto iterate = [&](Index i) {
      residual[i] -= matrix.row_times(i, step);
      next[i] = rho * before * step[i] + 2 * rho / half * scales[i] * residual[i];
      weights[i] += next[i];
    };
    parallel_for(size, iterate, 512);
    step.swap(next);
  }
  return weights;
}

/// The distance from a site to the next at another place, if that is below `most`.
double gap_of(const PointTree& tree, Index site, double least, double most) {
  thread_local std::vector<Index> near;
  const Vec3& at = tree.points()[site];
  double gap = most;
  for (double radius = least; gap == most && radius < 2 * most; radius *= 2) {
    tree.within(at, radius, near);
    for (const Index other : near) {
      if (tree.points()[other] != at) gap = std::min(gap, (tree.points()[other] - at).norm());
    }
  }
  return gap;
}

}  // namespace

Multilevel::Multilevel(const Sites& sites, bool rough)
    : sites_(sites.points), groups_(nearby_groups(sites_)) {
  const PointTree tree(sites_);
  const double size = diameter(sites_);
  if (!rough) {
    spline_sites_ = graded_subset(tree, sites.spacing, {}, size / 8, kMostSplineSites);
    spline_ = ThinPlateSolver(select(sites_, spline_sites_));
  }
  // A site needs the levels from its distance to the spline's sites down to a quarter of its gap.
  const PointTree spline_tree(select(sites_, spline_sites_));
  std::vector<double> coarsest(sites_.size()), finest(sites_.size());
  const auto measure = [&](Index site) {
    const double spacing = sites.spacing[site];
    coarsest[site] = rough ? 2 * spacing : spline_tree.distance(sites_[site]);
    const double thickness = std::max(sites.thickness[site], 1e-13 * size);
    finest[site] =
        coarsest[site] > thickness / 4
            ? std::max(thickness, gap_of(tree, site, std::max(thickness, spacing / 64), spacing)) /
                  4
            : std::numeric_limits<double>::infinity();
  };
  parallel_for(count(sites_), measure, 256);
  const std::vector<Index> order = starting_with(spline_sites_, count(sites_));
  const double least = std::max(*std::min_element(finest.begin(), finest.end()), 1e-150);
  // The factor keeps the distances of a regular mesh from tying with a radius.
  for (double radius = 0.8090169 * *std::max_element(coarsest.begin(), coarsest.end());
       radius >= least; radius /= 2) {
    std::vector<Index> needy;
    for (Index site = 0; site < count(sites_); ++site) {
      if (finest[site] <= radius && radius <= coarsest[site]) needy.push_back(site);
    }
    if (!needy.empty()) add_level(tree, order, needy, radius);
  }
}

void Multilevel::add_level(const PointTree& tree, const std::vector<Index>& order,
                           const std::vector<Index>& needy, double radius) {
  // The sites round the needy ones take part too, or the level would move them.
  const double support = kSupport * radius;
  const PointTree needy_tree(select(sites_, needy));
  Flags is_near(sites_.size());
  parallel_for(
      count(sites_),
      [&](Index site) { is_near[site] = needy_tree.distance(sites_[site]) < 2 * support; }, 256);
  std::vector<Index> candidates;
  std::copy_if(order.begin(), order.end(), std::back_inserter(candidates),
               [&](Index site) { return is_near[site]; });
  std::vector<Index> members = separated_subset(tree, candidates, [&](Index) { return radius; });
  const PointTree centres(select(sites_, members));
  levels_.push_back({support, std::move(members), centres, wendland_matrix(centres, support),
                     centres_in_reach(centres, support, sites_, groups_)});
}

Multilevel::Probe Multilevel::probe(const Points& points, const Lists& groups) const {
  Probe probe{&points, &groups, {}};
  for (const Level& level : levels_)
    probe.reach.push_back(centres_in_reach(level.tree, level.support, points, groups));
  return probe;
}

Multilevel::Fit Multilevel::fit(Points values) const {
  Fit fit;
  Points met(sites_.size(), Vec3::Zero());
  if (spline_) fit.spline = spline_->fit(select(values, spline_sites_));
  if (spline_ && !levels_.empty()) fit.spline->add_to(sites_, met);
  for (const Level& level : levels_) {
    const Points left = parallel_points(count(level.members), [&](Index k) -> Vec3 {
      return values[level.members[k]] - met[level.members[k]];
    });
    fit.weights.push_back(solve(level.matrix, left));
    add_compact_sums(level.tree.points(), fit.weights.back(), level.support, sites_, groups_,
                     level.reach, met);
  }
  return fit;
}

Points Multilevel::evaluate(const Fit& fit, const Probe& probe) const {
  Points sums = parallel_points(count(*probe.points), [](Index) { return Vec3::Zero(); });
  if (fit.spline) fit.spline->add_to(*probe.points, sums);
  for (std::size_t k = 0; k < levels_.size(); ++k) {
    add_compact_sums(levels_[k].tree.points(), fit.weights[k], levels_[k].support, *probe.points,
                     *probe.groups, probe.reach[k], sums);
  }
  return sums;
}

}  // namespace rbfmesh
