#include "Core/warp/warp.h"

#include <algorithm>

#include "Core/domain/target_plane.h"

namespace rbfmesh {
namespace {

std::deque<GridWarp> warps_of_grids(const Domain& domain, const ConstraintMap& map, bool rough) {
  std::deque<GridWarp> grids;
  for (Index grid = 0; grid < map.grids.size(); ++grid)
    grids.emplace_back(domain, map, grid, rough);
  return grids;
}

std::vector<Index> largest_body_of(const GridWarp& grid) {
  std::vector<Index> anchors;
  for (Index k = 0; k < count(grid.held); ++k) {
    if (grid.bodies->bodies()[k] == grid.bodies->largest_body()) anchors.push_back(grid.held[k]);
  }
  return anchors;
}

Flags bound_anchors(const ConstraintMap& map) {
  Flags bound = map.is_held;
  for (const Tie& tie : map.ties.all) bound[tie.point] = 1;
  return bound;
}

}  // namespace

Warp::Warp(const Domain& domain, const ConstraintMap& map, const AdaptOptions& options)
    : domain_(domain),
      map_(map),
      grids_(warps_of_grids(domain, map, options.rough_motion)),
      is_guided_(std::any_of(grids_.begin(), grids_.end(),
                             [](const GridWarp& grid) { return grid.on_held.has_value(); })),
      scale_places_(map.anchors.size(), count(main().held)),
      layers_(domain, map),
      sheets_(domain, map, largest_body_of(main()), options.rough_motion),
      carried_(domain, map, options.rough_motion),
      riders_(map.shared, options.conditions.couplings, bound_anchors(map)) {
  Index first = 0;
  for (GridWarp& grid : grids_) {
    if (is_guided_) grid.probe_unheld(map);
    for (const Index anchor : grid.unheld) scale_places_[anchor] = first + count(grid.held);
    for (const Index anchor : grid.held) scale_places_[anchor] = first++;
    ++first;
    held_.insert(held_.end(), grid.held.begin(), grid.held.end());
  }
  for (const Index anchor : map.anchors.order) {
    if (map.grids.of_shared(anchor) == kNone && map.shared.in_cell[anchor] && map.is_held[anchor])
      held_.push_back(anchor);
  }
}

double Warp::overall_scale(const Placement& placement) const {
  return std::max(main().bodies->scales(select(placement.held(), main().held)).back(), 1e-12);
}

Warp::Interpolation Warp::interpolate(Placement& placement, const Predictor& predictor) const {
  Interpolation done{placement};
  Field first = [](const Points&) { return Points(); };
  std::vector<Points> values;
  for (const GridWarp& grid : grids_) {
    const Points targets = select(placement.held(), grid.held),
                 held = select(map_.anchors.rest, grid.held);
    const BodyMotion::Map& bodies = done.bodies.emplace_back(grid.bodies->map(targets));
    done.draft.turn_share = std::max(done.draft.turn_share, bodies.turn_share);
    values.push_back(add_scaled(targets, bodies(held), -1));
    if (!predictor || &grid != &main()) continue;
    first = predictor(values[0]);
    values[0] = add_scaled(std::move(values[0]), first(held), -1);
  }
  const auto predict = [&](Index grid, const Points& points) {
    return add_scaled(done.bodies[grid](points), grid == 0 ? first(points) : Points());
  };
  const auto carry = [&](Index grid, const Multilevel& levels, const Multilevel::Probe& probe) {
    Points points = predict(grid, *probe.points);
    levels.add_to(levels.fit(values[grid]), probe, points);
    return points;
  };
  if (is_guided_) {
    done.guide = placement.held();
    for (Index g = 0; g < count(grids_); ++g) {
      const Points carried = carry(g, grids_[g].guiding_levels(), grids_[g].at_unheld);
      for (Index k = 0; k < count(carried); ++k) done.guide[grids_[g].unheld[k]] = carried[k];
    }
    copy_front(done.guide);
    placement.release(done.guide);
    const Points settled = placement.settle(done.guide);
    for (Index g = 0; g < count(grids_); ++g)
      values[g] =
          add_scaled(select(settled, grids_[g].sites), predict(g, grids_[g].sites_rest), -1);
  }
  if (!map_.grids.is_whole()) done.draft.points = parallel_copy(domain_.rest());
  for (Index g = 0; g < count(grids_); ++g)
    grids_[g].points->set(carry(g, *grids_[g].on_all, grids_[g].at_points), done.draft.points);
  copy_fronts(done.draft.points);
  if (releases_late()) placement.release(done.guide = map_.anchors.positions_in(done.draft.points));
  return done;
}

bool Warp::releases_late() const {
  return !is_guided_ && (map_.parts.extrusion || !map_.slips.all.empty());
}

Points Warp::add_field(const ThinPlate& field, Points points) const {
  const GridWarp& grid = main();
  Points excess = zero_points(count(grid.sites));
  field.add_to(grid.sites_rest, excess);
  parallel_for(count(excess), [&](Index k) {
    excess[k] = map_.flat_freedom(grid.sites[k]) * excess[k] - excess[k];
  });
  Points moves = grid.on_all->evaluate(grid.on_all->fit(std::move(excess)), grid.at_points);
  field.add_to(grid.points->rest(), moves);
  grid.points->add(moves, points);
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

std::vector<double> Warp::anchor_scales(const Placement& placement) const {
  std::vector<double> scales;
  for (const GridWarp& grid : grids_) {
    const std::vector<double> own = grid.bodies->scales(select(placement.held(), grid.held));
    scales.insert(scales.end(), own.begin(), own.end());
  }
  return select(scales, scale_places_);
}

const WallLayers& Warp::thick_layers() const {
  if (thick_layers_) return *thick_layers_;
  Flags chosen = map_.is_held;
  for (const GridWarp& grid : grids_) {
    for (const Index anchor : largest_body_of(grid)) chosen[anchor] = 0;
  }
  return thick_layers_.emplace(domain_, map_, chosen);
}

WallHold Warp::wall_hold(const Draft& draft) const {
  return {layers_, draft.turn_share > 0 ? &thick_layers() : nullptr, draft.turn_share};
}

Points Warp::thick_layer_moves(const Placement& placement, const Points& points) const {
  Points restored = parallel_copy(points);
  thick_layers().restore(placement.settle(map_.anchors.positions_in(points)),
                         anchor_scales(placement), restored);
  copy_fronts(restored);
  domain_.partition.synchronize(restored);
  return add_scaled(std::move(restored), points, -1);
}

Points Warp::finish(const Placement& placement, Draft& draft) const {
  const Points targets = select(placement.held(), held_);
  keep_in_plane(domain_, targets, draft.points);
  Points points = sheets_.restore(placement, parallel_copy(draft.points));
  if (!sheets_.empty()) copy_fronts(points);
  if (draft.turn_share > 0) {
    const Points moves = thick_layer_moves(placement, points);
    points = add_scaled(std::move(points), moves, draft.turn_share);
  }
  layers_.restore(placement.settle(map_.anchors.positions_in(points)), anchor_scales(placement),
                  points);
  keep_in_plane(domain_, targets, points);
  draft.restored = map_.anchors.positions_in(points);
  for (const Index anchor : held_) {
    if (map_.slides_from_target[anchor]) draft.restored[anchor] = placement.held()[anchor];
  }
  map_.anchors.scatter(placement.settle(draft.restored), points);
  domain_.partition.synchronize(points);
  if (!has_more_to_complete()) return points;
  draft.incomplete = parallel_copy(points);
  return complete(placement, std::move(points));
}

Points Warp::complete(const Placement& placement, Points points) const {
  points = sheets_.project(placement, std::move(points));
  carried_.place(points);
  riders_.place(points);
  return points;
}

}  // namespace rbfmesh
