#include "Core/warp/multilevel.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "Core/support/parallel.h"
#include "Core/support/sparse_products.h"

namespace rbfmesh {
namespace {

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
  Points weights(size), step = zero_points(size + 1), next = step;
  parallel_for(size, [&](Index i) {
    const auto first = matrix.values.begin() + matrix.columns.offsets[i];
    scales[i] = 1 / std::accumulate(first, first + count(matrix.columns[i]), 0.0);
    weights[i] = step[i] = scales[i] / centre * residual[i];
  });
  double rho = half / centre;
  for (int k = 1; k < kDegree; ++k) {
    const double before = std::exchange(rho, 1 / (2 * centre / half - rho));
    parallel_chunks(size, 256, [&](Index begin, Index end) {
      subtract_rows(matrix, step, begin, end, residual);
      for (Index i = begin; i < end; ++i) {
        next[i] = rho * before * step[i] + 2 * rho / half * scales[i] * residual[i];
        weights[i] += next[i];
      }
    });
    step.swap(next);
  }
  return weights;
}

}  // namespace

Multilevel::Multilevel(const Sites& sites, bool rough, Index most_spline_sites)
    : sites_(sites.points), groups_(nearby_groups(sites_)), boxes_(sites_, groups_) {
  const PointTree tree(sites_);
  const double size = diameter(sites_);
  if (!rough) {
    spline_sites_ = graded_subset(tree, sites.spacing, {}, size / 8, most_spline_sites);
    spline_ = ThinPlateSolver(select(sites_, spline_sites_));
  }
  // A site needs the levels from its distance to the spline's sites down to a quarter of its gap.
  const PointTree spline_tree(select(sites_, spline_sites_));
  std::vector<double> coarsest(sites_.size()), finest(sites_.size());
  const auto measure = [&](Index site) {
    const double spacing = sites.spacing[site];
    coarsest[site] = rough ? 2 * spacing : spline_tree.distance(sites_[site]);
    const double thickness = std::max(sites.thickness[site], 1e-13 * size);
    finest[site] = coarsest[site] > thickness / 4
                       ? std::max(thickness, tree.gap(sites_[site], spacing)) / 4
                       : std::numeric_limits<double>::infinity();
  };
  parallel_for(count(sites_), measure, 256);
  const std::vector<Index> order = starting_with(spline_sites_, count(sites_));
  const double least = std::max(*std::min_element(finest.begin(), finest.end()), 1e-150);
  std::vector<std::pair<double, std::vector<Index>>> needs;
  // The factor keeps the distances of a regular mesh from tying with a radius.
  for (double radius = 0.8090169 * *std::max_element(coarsest.begin(), coarsest.end());
       radius >= least; radius /= 2) {
    std::vector<Index> needy;
    for (Index site = 0; site < count(sites_); ++site) {
      if (finest[site] <= radius && radius <= coarsest[site]) needy.push_back(site);
    }
    if (!needy.empty()) needs.emplace_back(radius, std::move(needy));
  }
  std::vector<std::optional<Level>> levels(needs.size());
  parallel_for(
      count(needs),
      [&](Index k) { levels[k] = make_level(tree, order, needs[k].second, needs[k].first); }, 1);
  for (std::optional<Level>& level : levels) levels_.push_back(std::move(*level));
}

Multilevel::Level Multilevel::make_level(const PointTree& tree, const std::vector<Index>& order,
                                         const std::vector<Index>& needy, double radius) const {
  // The sites round the needy ones take part too, or the level would move them.
  const double support = kSupport * radius;
  const PointTree needy_tree(select(sites_, needy));
  Flags is_near(sites_.size());
  parallel_for(
      count(sites_),
      [&](Index site) { is_near[site] = needy_tree.any_within(sites_[site], 2 * support); }, 256);
  std::vector<Index> candidates;
  std::copy_if(order.begin(), order.end(), std::back_inserter(candidates),
               [&](Index site) { return is_near[site]; });
  std::vector<Index> members = separated_subset(tree, candidates, [&](Index) { return radius; });
  const PointTree centres(select(sites_, members));
  return {support, std::move(members), centres.points(), wendland_matrix(centres, support),
          boxes_.centres_in_reach(centres.points(), support)};
}

Multilevel::Probe Multilevel::probe(const Points& points, const Lists& groups) const {
  Probe probe{&points, &groups, {}};
  const GroupTree boxes(points, groups);
  for (const Level& level : levels_)
    probe.reach.push_back(boxes.centres_in_reach(level.centres, level.support));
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
    add_compact_sums(level.centres, fit.weights.back(), level.support, sites_, groups_, level.reach,
                     met);
  }
  return fit;
}

void Multilevel::add_to(const Fit& fit, const Probe& probe, Points& sums) const {
  if (fit.spline) fit.spline->add_to(*probe.points, sums);
  for (std::size_t k = 0; k < levels_.size(); ++k) {
    add_compact_sums(levels_[k].centres, fit.weights[k], levels_[k].support, *probe.points,
                     *probe.groups, probe.reach[k], sums);
  }
}

Points Multilevel::evaluate(const Fit& fit, const Probe& probe) const {
  Points sums = zero_points(count(*probe.points));
  add_to(fit, probe, sums);
  return sums;
}

void Multilevel::add_spline_transposed(const Eigen::MatrixXd& sums, Points& values) const {
  const Points some = spline_->fit_transposed(sums);
  for (Index k = 0; k < count(some); ++k) values[spline_sites_[k]] += some[k];
}

Points Multilevel::transpose(const Points& weights, const Probe& probe) const {
  // A level's solve is symmetric, and it sees the values less what the levels before it met.
  Points values = zero_points(count(sites_));
  for (auto k = levels_.size(); k-- > 0;) {
    const Level& level = levels_[k];
    const Points left =
        solve(level.matrix,
              add_scaled(compact_sums_transposed(level.centres, level.support, *probe.points,
                                                 *probe.groups, probe.reach[k], weights),
                         compact_sums_transposed(level.centres, level.support, sites_, groups_,
                                                 level.reach, values),
                         -1));
    for (Index j = 0; j < count(left); ++j) values[level.members[j]] += left[j];
  }
  if (spline_) {
    add_spline_transposed(
        spline_->basis_sums(*probe.points, weights) - spline_->basis_sums(sites_, values), values);
  }
  return values;
}

LinearMap Multilevel::linear_map(const Probe& probe) const {
  return {[this, &probe](const Points& values) { return evaluate(fit(values), probe); },
          [this, &probe](const Points& weights) { return transpose(weights, probe); }};
}

}  // namespace rbfmesh
