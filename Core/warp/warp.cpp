#include "Core/warp/warp.h"

#include <algorithm>
#include <limits>

#include "Core/domain/target_plane.h"
#include "Core/support/disjoint_sets.h"

namespace rbfmesh {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

bool is_back(const ConstraintMap& map, Index point) {
  const Index anchor = map.anchors.of_point[point];
  return anchor != kNone && map.parts.is_back(anchor);
}

double spacing_at(const Domain& domain, const ConstraintMap& map, Index point) {
  double spacing = 0;
  for (const Index cell : domain.connectivity.cells_of_point[point]) {
    double squared = 0;
    for (const Index node : domain.mesh().cells[cell]) {
      if (is_back(map, node) == is_back(map, point))
        squared = std::max(squared, (domain.rest()[node] - domain.rest()[point]).squaredNorm());
    }
    spacing = std::max(spacing,
                       std::sqrt(squared) / std::max(domain.mesh().element(cell).degree()[0], 1));
  }
  return spacing > 0 ? spacing : domain.size / 100;
}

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

Points sum(Points a, const Points& b, double factor = 1) {
  parallel_for(count(b), [&](Index i) { a[i] += factor * b[i]; });
  return a;
}

}  // namespace

Warp::Warp(const Domain& domain, const ConstraintMap& map, bool rough)
    : domain_(domain), map_(map), layers_(domain, map) {
  std::vector<Index> guided;
  for (const Index anchor : map.anchors.order) {
    if (map.parts.is_back(anchor)) continue;
    (map.is_held[anchor] ? held_ : unheld_).push_back(anchor);
    if (!map.is_held[anchor] && is_guided(map, anchor)) guided.push_back(anchor);
  }
  // A given point at the back whose front is rigid moves nothing else. A repair may have none.
  if (held_.empty())
    held_ = {(map.anchors.of_given.empty() ? map.anchors.order : map.anchors.of_given)[0]};
  guided.erase(std::remove(guided.begin(), guided.end(), held_[0]), guided.end());
  const Sites held = sites_of(domain, map, held_);
  bodies_.emplace(held, find_bodies(domain.boundary, map, held_));
  sites_ = held_;
  sites_.insert(sites_.end(), guided.begin(), guided.end());
  if (guided.empty()) {
    on_all_.emplace(held, rough);
  } else {
    on_held_.emplace(held, rough);
    unheld_rest_ = select(map.anchors.rest, unheld_);
    unheld_groups_ = nearby_groups(unheld_rest_);
    at_unheld_ = on_held_->probe(unheld_rest_, unheld_groups_);
    on_all_.emplace(sites_of(domain, map, sites_), rough);
  }
  at_mesh_ = on_all_->probe(domain.rest(), domain.groups);
}

std::vector<double> Warp::spacings() const {
  std::vector<double> spacings(domain_.rest().size());
  parallel_for(
      count(spacings), [&](Index point) { spacings[point] = spacing_at(domain_, map_, point); },
      512);
  domain_.partition.synchronize(spacings);
  return spacings;
}

double Warp::overall_scale(const Placement& placement) const {
  return bodies_->scales(select(placement.held(), held_)).back();
}

Points Warp::interpolate(Placement& placement, const Coarse& coarse) const {
  const Points& rest = map_.anchors.rest;
  const BodyMotion::Map bodies = bodies_->map(select(placement.held(), held_));
  const Points held = select(rest, held_),
               left = sum(select(placement.held(), held_), bodies(held), -1);
  const Field first = coarse ? coarse(left) : [](const Points&) { return Points(); };
  const auto predict = [&](const Points& points) { return sum(bodies(points), first(points)); };
  const auto carry = [&](const Multilevel& levels, const Points& values,
                         const Multilevel::Probe& probe) {
    return sum(predict(*probe.points), levels.evaluate(levels.fit(values), probe));
  };
  Points values = sum(left, first(held), -1);
  if (on_held_) {
    Points anchors = placement.held();
    const Points carried = carry(*on_held_, values, at_unheld_);
    for (Index k = 0; k < count(unheld_); ++k) anchors[unheld_[k]] = carried[k];
    copy_front(anchors);
    placement.release(anchors);
    values = sum(select(placement.settle(anchors), sites_), predict(select(rest, sites_)), -1);
  }
  Points points = carry(*on_all_, values, at_mesh_);
  if (map_.parts.extrusion || !map_.slips.all.empty()) {
    Points anchors = map_.anchors.positions_in(points);
    copy_front(anchors);
    if (!on_held_) placement.release(anchors);
    map_.anchors.scatter(anchors, points);
  }
  return points;
}

void Warp::copy_front(Points& points) const {
  if (!map_.parts.extrusion) return;
  const Match& match = map_.parts.matches[0];
  for (const Relation& relation : match.relations)
    points[relation.point] -= gap_of(match, relation, map_.anchors.rest, points);
}

Points Warp::finish(const Placement& placement, Points points) const {
  const Points targets = select(placement.held(), held_);
  keep_in_plane(domain_, targets, points);
  const Points walls = placement.settle(map_.anchors.positions_in(points));
  const std::vector<double> of_sites = bodies_->scales(targets);
  std::vector<double> scales(walls.size(), of_sites.back());
  for (Index k = 0; k < count(held_); ++k) scales[held_[k]] = of_sites[k];
  layers_.restore(walls, scales, points);
  keep_in_plane(domain_, targets, points);
  map_.anchors.scatter(placement.settle(map_.anchors.positions_in(points)), points);
  domain_.partition.synchronize(points);
  return points;
}

}  // namespace rbfmesh
