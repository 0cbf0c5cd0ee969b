#include "Core/energy/reach.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>

namespace rbfmesh {
namespace {

constexpr double kWidest = 30000;  // the cells in a square or cube whose side is the longest reach
constexpr double kHalfWay = 0.05;  // the shortfall in shape that reaches half as far
constexpr double kRim = 4;         // cells in which the spring grows
constexpr double kRimSpring = 0.01;

using Sources = std::vector<Reach::Source>;

/// Lets each point pass on its reach, less the way in cells. Thin cells cost next to nothing.
void pass_on(const Domain& domain, const std::vector<double>& lengths,
             const std::vector<double>& passed, std::vector<double>& reach, Sources& sources) {
  const Points& rest = domain.rest();
  std::priority_queue<std::pair<double, Index>> queue;
  for (Index point = 0; point < count(reach); ++point) {
    if (reach[point] > passed[point]) queue.emplace(reach[point], point);
  }
  for (std::size_t pops = 0; !queue.empty(); ++pops) {
    if (pops % 4096 == 0) check_cancelled();
    const auto [left, point] = queue.top();
    queue.pop();
    if (left < reach[point]) continue;
    for (const Index cell : domain.connectivity.cells_of_point[point]) {
      for (const Index other : domain.mesh().cells[cell]) {
        if (reach[other] >= left) continue;
        const double there = left - (rest[other] - rest[point]).norm() / lengths[point];
        if (!(there > reach[other])) continue;
        queue.emplace(reach[other] = there, other);
        sources[other] = sources[point];
      }
    }
  }
}

/// Points that an unknown moves together are one cell apart.
void pass_through_ties(const AnchorSet& anchors, const Linearization& ties,
                       std::vector<double>& reach, Sources& sources) {
  const std::vector<double> of_anchor = anchors.gather([&](Index point) { return reach[point]; });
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
      if (point == kNone || !(of_anchor[leader] - 1 > reach[point])) continue;
      reach[point] = of_anchor[leader] - 1;
      if (anchors.mesh_points[leader] != kNone)
        sources[point] = sources[anchors.mesh_points[leader]];
    }
  }
}

}  // namespace

Reach find_reach(const Domain& domain, const Placement& placement, const MeanRatios& shapes,
                 double onset, const std::vector<double>& lengths) {
  const ConstraintMap& map = placement.map();
  const double longest = std::pow(kWidest, 1.0 / (map.parts.extrusion ? 2 : domain.dimension));
  std::vector<double> reach(lengths.size(), 0), passed = reach;
  Sources sources(reach.size());
  parallel_for(count(reach), [&](Index point) {
    const Index anchor = map.anchors.of_point[point];
    if (anchor != kNone && map.is_held[anchor]) return;
    for (const Index cell : domain.connectivity.cells_of_point[point]) {
      const double shortfall = onset - shapes.worst[cell];
      const double most =
          domain.is_reshaped(cell) ? std::min(longest, kRim * (1 + shapes.stretch[cell])) : longest;
      const double own = most * shortfall / (shortfall + kHalfWay);
      if (!(shortfall > 0 && own > reach[point]) || domain.orientation.signs[cell] == 0) continue;
      reach[point] = own;
      sources[point] = {cell, most * kHalfWay / std::pow(shortfall + kHalfWay, 2)};
    }
  });
  const Linearization ties = placement.linearize(placement.held());
  while (domain.partition.any(reach != passed)) {
    pass_on(domain, lengths, passed, reach, sources);
    passed = reach;
    domain.partition.combine(reach, [](double& here, double sent) { here = std::max(here, sent); });
    pass_through_ties(map.anchors, ties, reach, sources);
  }
  parallel_for(count(reach), [&](Index point) {
    const double left = std::exchange(reach[point], std::numeric_limits<double>::infinity());
    if (!(left > 1e-6)) return;
    const double closeness = std::max(kRim / left - 1, 0.0);
    reach[point] = kRimSpring * closeness * closeness;
    sources[point].rate *= -2 * kRimSpring * closeness * kRim / (left * left);
  });
  return {std::move(reach), std::move(sources)};
}

}  // namespace rbfmesh
