#include "Core/warp/warp.h"

#include <algorithm>

#include "Core/constraints/spacing.h"
#include "Core/domain/target_plane.h"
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
  sites_rest_ = select(map.anchors.rest, sites_);
  if (guided.empty()) {
    on_all_.emplace(held, rough);
  } else {
    const Sites all = sites_of(domain, map, sites_);
    parallel_for(
        2, [&](Index k) { (k == 0 ? on_all_ : on_held_).emplace(k == 0 ? all : held, rough); }, 1);
    unheld_rest_ = select(map.anchors.rest, unheld_);
    unheld_groups_ = nearby_groups(unheld_rest_);
    at_unheld_ = on_held_->probe(unheld_rest_, unheld_groups_);
  }
  at_mesh_ = on_all_->probe(domain.rest(), domain.groups);
  held_spacings_ = held.spacing;
}

double Warp::overall_scale(const Placement& placement) const {
  return std::max(bodies_->scales(select(placement.held(), held_)).back(), 1e-12);
}

Warp::Interpolation Warp::interpolate(Placement& placement, const Predictor& predictor) const {
  const Points targets = select(placement.held(), held_), held = select(map_.anchors.rest, held_);
  Interpolation done{placement, bodies_->map(targets)};
  const Points left = add_scaled(targets, done.bodies(held), -1);
  const Field first = predictor ? predictor(left) : [](const Points&) { return Points(); };
  const auto predict = [&](const Points& points) {
    return add_scaled(done.bodies(points), first(points));
  };
  const auto carry = [&](const Multilevel& levels, const Points& values,
                         const Multilevel::Probe& probe) {
    Points points = predict(*probe.points);
    levels.add_to(levels.fit(values), probe, points);
    return points;
  };
  Points values = add_scaled(left, first(held), -1);
  if (on_held_) {
    done.guide = placement.held();
    const Points carried = carry(*on_held_, values, at_unheld_);
    for (Index k = 0; k < count(unheld_); ++k) done.guide[unheld_[k]] = carried[k];
    copy_front(done.guide);
    placement.release(done.guide);
    values = add_scaled(select(placement.settle(done.guide), sites_), predict(sites_rest_), -1);
  }
  done.draft.points = carry(*on_all_, values, at_mesh_);
  done.draft.turn_share = done.bodies.turn_share;
  copy_fronts(done.draft.points);
  if (releases_late()) placement.release(done.guide = map_.anchors.positions_in(done.draft.points));
  return done;
}

bool Warp::releases_late() const {
  return !on_held_ && (map_.parts.extrusion || !map_.slips.all.empty());
}

Points Warp::add_field(const ThinPlate& field, Points points) const {
  Points excess = zero_points(count(sites_));
  field.add_to(sites_rest_, excess);
  parallel_for(count(sites_),
               [&](Index k) { excess[k] = map_.flat_freedom(sites_[k]) * excess[k] - excess[k]; });
  on_all_->add_to(on_all_->fit(std::move(excess)), at_mesh_, points);
  field.add_to(domain_.rest(), points);
  copy_fronts(points);
  return points;
}

void Warp::copy_fronts(Points& points) const {
  if (!map_.parts.extrusion) return;
  Points anchors = map_.anchors.positions_in(points);
  copy_front(anchors);
  map_.anchors.scatter(anchors, points);
}

void Warp::copy_front(Points& anchors) const {
  if (!map_.parts.extrusion) return;
  const Match& match = map_.parts.matches[0];
  for (const Relation& relation : match.relations)
    anchors[relation.point] -= gap_of(match, relation, map_.anchors.rest, anchors);
}

std::vector<double> Warp::anchor_scales(const Points& targets) const {
  const std::vector<double> of_sites = bodies_->scales(targets);
  std::vector<double> scales(map_.anchors.size(), of_sites.back());
  for (Index k = 0; k < count(held_); ++k) scales[held_[k]] = of_sites[k];
  return scales;
}

const WallLayers& Warp::thick_layers() const {
  if (thick_layers_) return *thick_layers_;
  Flags chosen = map_.is_held;
  for (Index k = 0; k < count(held_); ++k)
    chosen[held_[k]] = bodies_->bodies()[k] != bodies_->largest_body();
  return thick_layers_.emplace(domain_, map_, chosen);
}

WallHold Warp::wall_hold(const Draft& draft) const {
  return {layers_, draft.turn_share > 0 ? &thick_layers() : nullptr, draft.turn_share};
}

Points Warp::thick_layer_moves(const Placement& placement, const Points& points) const {
  Points restored = parallel_copy(points);
  thick_layers().restore(placement.settle(map_.anchors.positions_in(points)),
                         anchor_scales(select(placement.held(), held_)), restored);
  copy_fronts(restored);
  domain_.partition.synchronize(restored);
  return add_scaled(std::move(restored), points, -1);
}

Points Warp::finish(const Placement& placement, Draft& draft) const {
  const Points targets = select(placement.held(), held_);
  keep_in_plane(domain_, targets, draft.points);
  Points points = parallel_copy(draft.points);
  if (draft.turn_share > 0)
    points =
        add_scaled(std::move(points), thick_layer_moves(placement, draft.points), draft.turn_share);
  layers_.restore(placement.settle(map_.anchors.positions_in(points)), anchor_scales(targets),
                  points);
  keep_in_plane(domain_, targets, points);
  draft.restored = map_.anchors.positions_in(points);
  map_.anchors.scatter(placement.settle(draft.restored), points);
  domain_.partition.synchronize(points);
  return points;
}

}  // namespace rbfmesh
