#include "Core/optimizer/active_set.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include "Core/optimizer/tuning.h"
#include "Core/rbf/sites.h"
#include "Core/support/infinity.h"

namespace rbfmesh {
namespace {

int free_dimension(const Domain& domain, const ConstraintMap& map) {
  return map.parts.extrusion ? 2 : domain.dimension;
}

/// About the middle one of the three extents of a point's cells, over the longest.
double breadth_at(const Domain& domain, Index point) {
  Mat3 moments = Mat3::Zero();
  for (const Index cell : domain.connectivity.cells_of_point[point]) {
    for (const Index other : domain.mesh().cells[cell]) {
      const Vec3 edge = domain.rest()[other] - domain.rest()[point];
      moments += edge * edge.transpose();
    }
  }
  const double share = moments.squaredNorm() / std::pow(moments.trace(), 2);
  return share < 1 ? std::sqrt(1.5 * (1 - share)) : 1;
}

/// Lets each point pass on what is left of its radius, less the way in cells. The way across a thin
/// layer costs next to nothing, since its cells move as a stack; but that across needles does.
void pass_on(const Domain& domain, int dimension, const std::vector<double>& spacings,
             const std::vector<double>& passed, std::vector<double>& radii,
             std::vector<Index>& sources) {
  const Points& rest = domain.rest();
  std::priority_queue<std::pair<double, Index>> queue;
  for (Index point = 0; point < count(radii); ++point) {
    if (radii[point] > passed[point]) queue.emplace(radii[point], point);
  }
  for (std::size_t pops = 0; !queue.empty(); ++pops) {
    if (pops % 4096 == 0) check_cancelled();
    const auto [left, point] = queue.top();
    queue.pop();
    // Only its owner is sure to have all of a point's cells.
    if (left < radii[point] || !domain.partition.owns_point(point)) continue;
    const double unit = spacings[point] * (dimension == 3 ? breadth_at(domain, point) : 1);
    for (const Index cell : domain.connectivity.cells_of_point[point]) {
      for (const Index other : domain.mesh().cells[cell]) {
        if (radii[other] >= left) continue;
        const double there = left - (rest[other] - rest[point]).norm() / unit;
        if (!(there > radii[other])) continue;
        queue.emplace(radii[other] = there, other);
        sources[other] = sources[point];
      }
    }
  }
}

/// Points that an unknown moves together are one cell apart.
void pass_through_ties(const AnchorSet& anchors, const Linearization& ties,
                       std::vector<double>& radii, std::vector<Index>& sources) {
  const std::vector<double> of_anchor = anchors.gather([&](Index point) { return radii[point]; });
  std::vector<Index> leaders(of_anchor.size(), kNone);  // for each unknown
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    for (const auto& link : ties.links[anchor]) {
      Index& leader = leaders[link.unknown];
      if (leader == kNone || of_anchor[anchor] > of_anchor[leader]) leader = anchor;
    }
  }
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    const Index point = anchors.mesh_points[anchor];
    for (const auto& link : ties.links[anchor]) {
      const Index leader = leaders[link.unknown];
      if (point == kNone || !(of_anchor[leader] - 1 > radii[point])) continue;
      radii[point] = of_anchor[leader] - 1;
      if (anchors.mesh_points[leader] != kNone)
        sources[point] = sources[anchors.mesh_points[leader]];
    }
  }
}

}  // namespace

ActiveSet::ActiveSet(const Placement& placement, Rated mesh, const std::vector<double>& spacings,
                     double goal, double radius, double widening)
    : mesh_(std::move(mesh)), goal_(goal), widening_(widening) {
  widest_ = std::pow(kTuning.widest_cells, 1.0 / free_dimension(*mesh_->domain, placement.map()));
  lone_ = std::min(radius, widest_);
  spread(placement, spacings);
}

ActiveSet ActiveSet::around(const Placement& placement, const std::vector<double>& spacings,
                            Flags inverted) const {
  ActiveSet part = *this;
  if (!mesh_) return part;
  part.inverted_ = std::move(inverted);
  part.lone_ = part.widest_ = std::min(lone_, kTuning.local.radius);
  part.spread(placement, spacings);
  for (Index point = 0; point < count(springs_); ++point) {
    if (std::isfinite(part.springs_[point])) part.springs_[point] = springs_[point];
  }
  return part;
}

void ActiveSet::hold(const std::vector<Index>& points) {
  for (const Index point : points) {
    if (point != kNone) springs_[point] = kInfinity;
  }
}

void ActiveSet::spread(const Placement& placement, const std::vector<double>& spacings) {
  springs_.assign(spacings.size(), kInfinity);
  spring_rates_.assign(spacings.size(), 0);
  sources_ = all_indices(count(spacings));
  const Domain& domain = *mesh_->domain;
  const ConstraintMap& map = placement.map();
  std::vector<double> radii(spacings.size(), 0), passed = radii;
  Flags is_stray(radii.size(), 0);
  const double fold_radius = inverted_.empty() ? widening_ - 1 : widening_;
  parallel_for(count(radii), [&](Index point) {
    const Index anchor = map.anchors.of_point[point];
    if (anchor != kNone && map.is_held[anchor]) return;
    is_stray[point] = is_in_fold(point);
    radii[point] = std::max(radius_at(point).value, is_stray[point] ? fold_radius : 0);
  });
  domain.partition.synchronize(is_stray);
  domain.partition.synchronize(radii);
  const Linearization ties = placement.linearize(placement.held());
  while (domain.partition.any(radii != passed)) {
    pass_on(domain, free_dimension(domain, map), spacings, passed, radii, sources_);
    passed = radii;
    domain.partition.combine(radii, [](double& here, double sent) { here = std::max(here, sent); });
    pass_through_ties(map.anchors, ties, radii, sources_);
  }
  parallel_for(count(radii), [&](Index point) {
    const double left = radii[point];
    if (is_stray[point]) springs_[point] = 0;
    if (is_stray[point] || !(left > 1e-6)) return;
    const double closeness = std::max(kTuning.rim / left - 1, 0.0);
    springs_[point] = kTuning.rim_spring * closeness * closeness;
    spring_rates_[point] = -2 * kTuning.rim_spring * closeness * kTuning.rim / (left * left);
  });
}

bool ActiveSet::is_in_fold(Index point) const {
  if (inverted_.empty()) return mesh_->domain->is_stray(point);
  const Span<Index> cells = mesh_->domain->connectivity.cells_of_point[point];
  return std::any_of(cells.begin(), cells.end(), [&](Index cell) { return inverted_[cell] != 0; });
}

double ActiveSet::shortfall(Index cell) const {
  if (mesh_->domain->orientation.signs[cell] == 0 || mesh_->domain->is_reshaped(cell)) return 0;
  if (!inverted_.empty()) return inverted_[cell] ? goal_ : 0;
  return std::max(0.0, goal_ - std::max(0.0, mesh_->ratings()[cell]));
}

ActiveSet::Radius ActiveSet::radius_at(Index point) const {
  const Span<Index> cells = mesh_->domain->connectivity.cells_of_point[point];
  double squares = 0;
  for (const Index cell : cells) squares += std::pow(shortfall(cell), 2);
  if (squares == 0) return {0, 0};
  const double growth = (widest_ - lone_) / std::max(count(cells), 1 << mesh_->domain->dimension);
  const double full = lone_ + growth * squares, norm = std::sqrt(squares),
               sum = norm + kTuning.half_shortfall;
  const double share = widening_ * norm / sum;
  return {full * share, share * (growth + full * kTuning.half_shortfall / (2 * squares * sum))};
}

Variation ActiveSet::differentiate(Tape& tape, Variation points, Variation goal) const {
  if (!mesh_) return tape.zero(points.size);
  const Domain& domain = *mesh_->domain;
  const auto number = [](double rate) { return by_gradient(rate * Vec3::UnitX()); };
  Flags is_source(points.size, 0), counts(domain.mesh().cell_count(), 0);
  Couplings by_radius, by_shape, by_goal;
  for (Index point = 0; point < points.size; ++point) {
    if (spring_rates_[point] == 0) continue;
    const Index source = sources_[point];
    by_radius.push_back({point, source, number(spring_rates_[point])});
    if (std::exchange(is_source[source], 1)) continue;
    const Radius radius = radius_at(source);
    for (const Index cell : domain.connectivity.cells_of_point[source]) {
      const double rate = 2 * shortfall(cell) * radius.rate;
      if (rate == 0) continue;
      counts[cell] = mesh_->ratings()[cell] > 0;
      by_shape.push_back({source, cell, number(-rate)});
      by_goal.push_back({source, 0, number(rate)});
    }
  }
  const Variation shapes = tape.map(count(counts), points, mesh_->slopes(counts));
  const Variation radii = tape.map(points.size, shapes, std::move(by_shape));
  tape.add(radii, goal, std::move(by_goal));
  return tape.map(points.size, radii, std::move(by_radius));
}

}  // namespace rbfmesh
