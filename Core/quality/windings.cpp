#include "Core/quality/windings.h"

#include <algorithm>

#include "Core/mesh/facet_crossings.h"
#include "Core/mesh/facet_order.h"
#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// Whether each edge is run through as often one way as the other; or each point, left as often as
/// it is reached.
bool is_watertight(const Lists& simplices) {
  std::uint64_t sum = 0;
  for (Index s = 0; s < simplices.size(); ++s) {
    const Span<Index> nodes = simplices[s];
    if (nodes.size() == 2) sum += scramble(nodes[0]) - scramble(nodes[1]);
    for (std::size_t k = 0; nodes.size() == 3 && k < 3; ++k) {
      const std::uint64_t a = nodes[k], b = nodes[(k + 1) % 3];
      sum += scramble(a << 32U | b) - scramble(b << 32U | a);
    }
  }
  return sum == 0;
}

/// An arbitrary vector shorter than 1, in the plane z = 0 if `is_planar`.
Vec3 arbitrary_offset(Index seed, bool is_planar) {
  const auto draw = [&](std::uint64_t axis) {
    return static_cast<double>(scramble(3 * static_cast<std::uint64_t>(seed) + axis)) * 0x1p-64 -
           0.5;
  };
  return {draw(0), draw(1), is_planar ? 0 : draw(2)};
}

}  // namespace

std::optional<std::vector<int>> winding_numbers(const Points& points, const Lists& simplices,
                                                const facet_tree::Hierarchy& tree,
                                                Span<Probe> probes, Span<Index> bodies) {
  if (!is_watertight(simplices)) return std::nullopt;
  const bool is_planar = simplices[0].size() == 2;
  std::vector<facet_tree::Centre> stops(probes.size());
  parallel_for(count(stops), [&](Index k) {
    const Probe& probe = probes[k];
    stops[k] = {probe.position + probe.play * arbitrary_offset(probe.simplex, is_planar),
                probe.simplex};
  });
  facet_tree::sort_by_halving(points, simplices, stops);

  const Eigen::AlignedBox3d& bounds = tree.nodes()[0].box;
  const Vec3 outside = bounds.min() + bounds.diagonal().norm() *
                                          (arbitrary_offset(kNone, is_planar) - Vec3::UnitX());
  // Each leg lists the simplices that it enters through, and the complements of those it leaves by.
  const Lists legs = parallel_lists(count(stops) + 1, [&](Index k, std::vector<Index>& passed) {
    const Vec3 &from = k > 0 ? stops[k - 1].position : outside,
               &to = k < count(stops) ? stops[k].position : outside;
    const auto pass = [&](const facet_tree::Facet& facet) {
      if (const int step = facet.passage(from, to); step != 0)
        passed.push_back(step < 0 ? facet.simplex : -1 - facet.simplex);
    };
    facet_tree::for_each_along(tree, from, to, std::cref(pass));
  });

  // The winding number of each body is at one more than its number, and that of the rest is first.
  const auto slot = [&](Index simplex) { return bodies.empty() ? 0 : bodies[simplex] + 1; };
  std::vector<int> of_body(bodies.empty() ? 1
                                          : *std::max_element(bodies.begin(), bodies.end()) + 2);
  std::vector<int> numbers(simplices.size(), 0);
  int total = 0;
  for (Index k = 0; k < legs.size(); ++k) {
    for (const Index passed : legs[k]) {
      const int step = passed >= 0 ? 1 : -1;
      total += step;
      of_body[slot(passed >= 0 ? passed : -1 - passed)] += step;
    }
    if (k == count(stops)) break;
    const Index own = slot(stops[k].simplex);
    numbers[stops[k].simplex] = own == 0 ? total : of_body[0] + of_body[own];
  }
  // A tour that does not end at 0 has slipped between two simplices.
  if (total != 0) return std::nullopt;
  return numbers;
}

}  // namespace rbfmesh
