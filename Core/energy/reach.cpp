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

/// Lets each point pass on its reach, less the way in cells. Thin cells cost next to nothing.
void pass_on(const Domain& domain, const std::vector<double>& lengths,
             const std::vector<double>& passed, std::vector<double>& reach) {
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
        if (there > reach[other]) queue.emplace(reach[other] = there, other);
      }
    }
  }
}

/// Points that an unknown moves together are one cell apart.
void pass_through_ties(const AnchorSet& anchors, const Linearization& ties,
                       std::vector<double>& reach) {
  const std::vector<double> of_anchor = anchors.gather([&](Index point) { return reach[point]; });
  std::vector<double> of_unknown(of_anchor.size(), 0);
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    for (const auto& link : ties.links[anchor])
      of_unknown[link.unknown] = std::max(of_unknown[link.unknown], of_anchor[anchor]);
  }
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    const Index point = anchors.mesh_points[anchor];
    for (const auto& link : ties.links[anchor]) {
      if (point != kNone) reach[point] = std::max(reach[point], of_unknown[link.unknown] - 1);
    }
  }
}

}  // namespace

std::vector<double> reach_springs(const Domain& domain, const Placement& placement,
                                  const MeanRatios& shapes, double good,
                                  const std::vector<double>& lengths) {
  const ConstraintMap& map = placement.map();
  const double longest = std::pow(kWidest, 1.0 / (map.parts.extrusion ? 2 : domain.dimension));
  std::vector<double> reach(lengths.size(), 0), passed = reach;
  parallel_for(count(reach), [&](Index point) {
    const Index anchor = map.anchors.of_point[point];
    if (anchor != kNone && map.is_held[anchor]) return;
    for (const Index cell : domain.connectivity.cells_of_point[point]) {
      const double shortfall = good - shapes.worst[cell];
      const double most =
          domain.is_reshaped(cell) ? std::min(longest, kRim * (1 + shapes.stretch[cell])) : longest;
      if (shortfall > 0 && domain.orientation.signs[cell] != 0)
        reach[point] = std::max(reach[point], most * shortfall / (shortfall + kHalfWay));
    }
  });
  const Linearization ties = placement.linearize(placement.held());
  while (domain.partition.any(reach != passed)) {
    pass_on(domain, lengths, passed, reach);
    passed = reach;
    domain.partition.combine(reach, [](double& here, double sent) { here = std::max(here, sent); });
    pass_through_ties(map.anchors, ties, reach);
  }
  parallel_for(count(reach), [&](Index point) {
    reach[point] = reach[point] > 1e-6
                       ? kRimSpring * std::pow(std::max(kRim / reach[point] - 1, 0.0), 2)
                       : std::numeric_limits<double>::infinity();
  });
  return reach;
}

}  // namespace rbfmesh
