#include "Core/rbf/correction.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kMet = 2e-3;   // of a site's thickness
constexpr double kSupport = 5;  // radii of a level
constexpr Index kMostSplineSites = 1500;
constexpr int kMostSolverSteps = 400;

/// The median distance from a member of `subset` to the next.
double typical_gap(const Points& subset) {
  std::vector<double> gaps(subset.size(), std::numeric_limits<double>::infinity());
  parallel_for(
      count(subset),
      [&](Index i) {
        for (Index j = 0; j < count(subset); ++j) {
          if (j != i) gaps[i] = std::min(gaps[i], (subset[i] - subset[j]).squaredNorm());
        }
      },
      128);
  std::nth_element(gaps.begin(), gaps.begin() + count(gaps) / 2, gaps.end());
  return std::sqrt(gaps[gaps.size() / 2]);
}

SparseMatrix wendland_matrix(const PointTree& tree, double support) {
  const Points& sites = tree.points();
  SparseMatrix matrix;
  matrix.columns = parallel_lists(count(sites), [&](Index i, std::vector<Index>& near) {
    tree.within(sites[i], support, near);
  });
  matrix.values.resize(matrix.columns.values.size());
  parallel_for(
      count(sites),
      [&](Index i) {
        for (std::int64_t k = matrix.columns.offsets[i]; k < matrix.columns.offsets[i + 1]; ++k) {
          const double t = (sites[i] - sites[matrix.columns.values[k]]).norm() / support;
          matrix.values[k] = (1 - t) * (1 - t) * (1 - t) * (1 - t) * (1 + 4 * t);
        }
      },
      256);
  return matrix;
}

}  // namespace

Corrector::Corrector(Sites sites, PointTree tree, const std::vector<Index>& fitted, Spline spline)
    : sites_(std::move(sites)),
      tree_(std::move(tree)),
      groups_(nearby_groups(sites_.points)),
      gap_(sites_.size(), std::numeric_limits<double>::infinity()) {
  const double size = diameter(sites_.points);
  next_radius_ = 0.6180339 * std::min(size, typical_gap(select(sites_.points, fitted)));
  least_radius_ = 1e-13 * size;
  std::vector<double> spacing = sites_.spacing;
  std::sort(spacing.begin(), spacing.end());
  const bool even = spacing[spacing.size() * 99 / 100] < 3 * spacing[spacing.size() / 100];
  const bool useful =
      !even || sites_.size() < 3 * kMostSplineSites || count(fitted) < kMostSplineSites / 6;
  if (spline == Spline::Always || (spline == Spline::IfUseful && useful)) {
    spline_sites_ = graded_subset(tree_, sites_.spacing, fitted, size / 8,
                                  useful ? kMostSplineSites : kMostSplineSites / 2);
  }
  candidates_ = starting_with(spline_sites_.empty() ? fitted : spline_sites_, sites_.size());
}

bool Corrector::all_met(const Points& values, const std::vector<Index>& sites) const {
  return std::all_of(sites.begin(), sites.end(), [&](Index site) {
    return values[site].norm() <= kMet * sites_.thickness[site];
  });
}

bool Corrector::add_level() {
  // Works on copies, so that a cancelled call leaves nothing half done.
  std::vector<double> gap = gap_;
  std::vector<Index> members, near;
  if (!levels_.empty()) members = levels_.back().members;
  const std::size_t before = members.size();
  double radius = next_radius_;
  while (members.size() == before) {
    if (count(members) == sites_.size() || !(radius > least_radius_)) return false;
    for (const Index site : candidates_) {
      if (gap[site] < radius) continue;
      if (members.size() % 256 == 0) check_cancelled();
      members.push_back(site);
      tree_.within(sites_.points[site], radius, near);
      for (const Index other : near) {
        gap[other] = std::min(gap[other], (sites_.points[other] - sites_.points[site]).norm());
      }
    }
    radius /= 2;
  }
  std::sort(members.begin(), members.end());
  levels_.push_back({2 * radius, std::move(members), std::nullopt, {}, {}});
  gap_ = std::move(gap);
  next_radius_ = radius;
  return true;
}

Points Corrector::solve(const Level& level, const Points& values) const {
  // Conjugate gradients on all three components at once. A level need not be much more exact than
  // its spacing allows, since the next one takes up what it leaves.
  const Index size = count(level.members);
  const bool last = size == sites_.size();
  Points residual = select(values, level.members), direction = residual;
  Points weights(size, Vec3::Zero()), product(size);
  double squares = parallel_sum(size, [&](Index i) { return residual[i].squaredNorm(); });
  const double enough = last ? 0 : 1e-5 * squares;
  for (int step = 0; step < kMostSolverSteps && squares > enough; ++step) {
    const auto multiply = [&](Index i) {
      product[i] = level.matrix.row_times(i, direction);
      return product[i].dot(direction[i]);
    };
    const double length = squares / parallel_reduce(size, 0.0, multiply, std::plus<>(), 256);
    const double before = squares;
    bool met = true;
    squares = 0;
    for (Index i = 0; i < size; ++i) {
      weights[i] += length * direction[i];
      residual[i] -= length * product[i];
      squares += residual[i].squaredNorm();
      met = met && residual[i].norm() <= kMet / 2 * sites_.thickness[level.members[i]];
    }
    if (met) break;
    for (Index i = 0; i < size; ++i) direction[i] = residual[i] + squares / before * direction[i];
  }
  return weights;
}

void Field::add_to(const Points& points, const Lists& groups, Points& sums, Searches* kept) const {
  if (spline) spline->add_to(points, sums);
  Searches own;
  Searches& searches = kept != nullptr ? *kept : own;
  for (const auto& [centres, weights, support] : levels) {
    if (searches.count(support) == 0)
      searches.emplace(support, centres_in_reach(centres, support, points, groups));
    add_compact_sums(centres.points(), weights, support, points, groups, searches[support], sums);
  }
}

Field Corrector::fit(Points values) {
  Field field;
  Points added;
  const auto take_added = [&] {
    for (Index i = 0; i < sites_.size(); ++i) values[i] -= added[i];
  };
  if (!all_met(values, spline_sites_)) {
    if (!spline_) spline_ = ThinPlateSolver(select(sites_.points, spline_sites_));
    field.spline = spline_->fit(select(values, spline_sites_));
    added.assign(sites_.size(), Vec3::Zero());
    field.spline->add_to(sites_.points, added);
    take_added();
  }
  for (std::size_t k = 0; !all_met(values, candidates_); ++k) {
    if (k == levels_.size() && !add_level()) break;
    Level& level = levels_[k];
    if (all_met(values, level.members)) continue;
    const double support = kSupport * level.radius;
    if (!level.tree) {
      const PointTree tree(select(sites_.points, level.members));
      level.matrix = wendland_matrix(tree, support);
      level.reach = centres_in_reach(tree, support, sites_.points, groups_);
      level.tree = tree;
    }
    const Points weights = solve(level, values);
    field.levels.push_back({*level.tree, weights, support});
    added.assign(sites_.size(), Vec3::Zero());
    add_compact_sums(level.tree->points(), weights, support, sites_.points, groups_, level.reach,
                     added);
    take_added();
  }
  return field;
}

}  // namespace rbfmesh
