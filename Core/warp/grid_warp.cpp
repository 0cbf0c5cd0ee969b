#include "Core/warp/grid_warp.h"

#include <algorithm>

#include "Core/constraints/spacing.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/infinity.h"

namespace rbfmesh {
namespace {

/// The chosen anchors as sites.
Sites sites_of(const Domain& domain, const ConstraintMap& map, const std::vector<Index>& chosen) {
  Flags is_site(map.anchors.size(), 0);
  for (const Index anchor : chosen) is_site[anchor] = 1;
  const auto lengths = map.anchors.gather([&](Index point) {
    std::array<double, 2> found{0, kInfinity};
    if (!is_site[map.anchors.of_point[point]]) return found;
    found[0] = spacing_at(domain, map, point);
    for (const Index cell : domain.connectivity.cells_of_point[point]) {
      for (const Index node : domain.mesh().cells[cell]) {
        const Index anchor = map.anchors.of_point[node];
        if (anchor == kNone || !(is_site[anchor] || map.parts.is_back(anchor)))
          found[1] = std::min(found[1], (domain.rest()[node] - domain.rest()[point]).norm());
      }
    }
    return found;
  });
  Sites sites{select(map.anchors.rest, chosen), {}, {}};
  for (const Index anchor : chosen) {
    sites.spacing.push_back(lengths[anchor][0]);
    sites.thickness.push_back(lengths[anchor][1]);
  }
  return sites;
}

/// Held points that share a facet or a rigid body are one body, and so are all other inner ones.
std::vector<Index> find_bodies(const Boundary& boundary, const ConstraintMap& map,
                               const std::vector<Index>& held) {
  std::vector<Index> site_of(map.anchors.size(), kNone), loose;
  for (Index k = 0; k < count(held); ++k) site_of[held[k]] = k;
  DisjointSets sets(count(held));
  const auto join = [&](Span<Index> anchors) {
    Index last = kNone;
    for (const Index anchor : anchors) {
      if (site_of[anchor] == kNone) continue;
      if (last != kNone) sets.join(last, site_of[anchor]);
      last = site_of[anchor];
    }
  };
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    if (map.parts.parts[map.parts.patches.of_facet[facet]].side == kNone)
      join(boundary.nodes[facet]);
  }
  for (const RigidBody& body : map.bodies) join(body.members);
  for (Index anchor = count(boundary.points); anchor < map.anchors.size(); ++anchor) {
    if (map.body_of[anchor] == kNone) loose.push_back(anchor);
  }
  join(loose);
  std::vector<Index> bodies;
  sets.label(bodies);
  return bodies;
}

/// Whether an anchor that is not held is bound in a way that its neighbours must hear of.
bool is_guided(const ConstraintMap& map, Index anchor) {
  const Index slip = map.slips.of_anchor[anchor];
  if (map.body_of[anchor] != kNone || (slip != kNone && !map.slips.all[slip].is_extrusion_plane))
    return true;
  const Span<Index> parts = anchor < map.parts.patches.of_point.size()
                                ? map.parts.patches.of_point[anchor]
                                : Span<Index>();
  return std::any_of(parts.begin(), parts.end(),
                     [&](Index part) { return map.parts.parts[part].role == PointRole::Periodic; });
}

}  // namespace

PointSubset::PointSubset(const Domain& domain, std::vector<Index> chosen)
    : own_rest_(select(domain.rest(), chosen)),
      own_groups_(chosen.empty() ? Lists() : nearby_groups(own_rest_)),
      rest_(&own_rest_),
      groups_(&own_groups_) {
  chosen_ = std::move(chosen);
}

void PointSubset::add(const Points& values, Points& all) const {
  parallel_for(count(values), [&](Index k) { all[chosen_ ? (*chosen_)[k] : k] += values[k]; });
}

void PointSubset::set(Points values, Points& all) const {
  if (!chosen_) {
    all = std::move(values);
    return;
  }
  parallel_for(count(values), [&](Index k) { all[(*chosen_)[k]] = values[k]; });
}

void PointSubset::add(Tape& tape, Variation values, Variation all) const {
  chosen_ ? tape.scatter(all, values, *chosen_) : tape.add(all, values);
}

GridWarp::GridWarp(const Domain& domain, const ConstraintMap& map, Index grid, bool rough) {
  std::vector<Index> guided;
  const auto is_in_grid = [&](Index anchor) { return map.grids.of_shared(anchor) == grid; };
  for (const Index anchor : map.anchors.order) {
    if (map.parts.is_back(anchor) || !is_in_grid(anchor)) continue;
    const bool is_known = map.is_placed(anchor) && map.flat_freedom(anchor).isZero(0);
    (is_known ? held : unheld).push_back(anchor);
    if (!is_known && is_guided(map, anchor)) guided.push_back(anchor);
  }
  // A given point at the back whose front is rigid moves nothing else. A repair may have none.
  if (held.empty()) {
    const std::vector<Index>& some =
        map.anchors.of_given.empty() ? map.anchors.order : map.anchors.of_given;
    held = {*std::find_if(some.begin(), some.end(), is_in_grid)};
  }
  guided.erase(std::remove(guided.begin(), guided.end(), held[0]), guided.end());
  const Sites first = sites_of(domain, map, held);
  held_spacings = first.spacing;
  bodies.emplace(first, find_bodies(domain.boundary, map, held));
  sites = held;
  sites.insert(sites.end(), guided.begin(), guided.end());
  sites_rest = select(map.anchors.rest, sites);
  if (guided.empty()) {
    on_all.emplace(first, rough);
  } else {
    const Sites all = sites_of(domain, map, sites);
    parallel_for(
        2, [&](Index k) { (k == 0 ? on_all : on_held).emplace(k == 0 ? all : first, rough); }, 1);
  }
  if (map.grids.is_whole()) {
    points.emplace(domain);
  } else {
    std::vector<Index> own;
    for (Index point = 0; point < count(domain.rest()); ++point) {
      if (map.grids.of_point(point) == grid) own.push_back(point);
    }
    points.emplace(domain, std::move(own));
  }
  at_points = points->probe(*on_all);
}

void GridWarp::probe_unheld(const ConstraintMap& map) {
  unheld_rest = select(map.anchors.rest, unheld);
  if (!unheld.empty()) unheld_groups = nearby_groups(unheld_rest);
  at_unheld = guiding_levels().probe(unheld_rest, unheld_groups);
}

}  // namespace rbfmesh
