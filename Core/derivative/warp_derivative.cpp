#include "Core/derivative/warp_derivative.h"

#include <utility>

#include "Core/derivative/layer_derivative.h"

namespace rbfmesh {
namespace {

/// From values at a solver's sites to their spline at `points`. Keeps references to both.
LinearMap spline_map(const ThinPlateSolver& solver, const Points& points) {
  return {[&](const Points& values) {
            Points sums = zero_points(count(points));
            solver.fit(values).add_to(points, sums);
            return sums;
          },
          [&](const Points& weights) {
            return solver.fit_transposed(solver.basis_sums(points, weights));
          }};
}

}  // namespace

WarpDerivative::WarpDerivative(Tape& tape, const Warp& warp, const Warp::Interpolation& done,
                               Variation targets)
    : tape_(tape),
      warp_(warp),
      done_(done),
      map_(warp.map_),
      placement_(tape, done.unreleased, targets),
      targets_(select(done.unreleased.held(), warp.held_)),
      held_(tape.select(placement_.held(), warp.held_)),
      bodies_(tape, *warp.bodies_, done.bodies, targets_, held_),
      scales_(bodies_.scales()),
      draft_(interpolate()) {}

Variation WarpDerivative::scale() const { return tape_.select(scales_, {held_.size}); }

Variation WarpDerivative::difference(Variation a, Variation b) const {
  const Variation result = tape_.zero(a.size);
  tape_.add(result, a);
  tape_.add(result, b, -1);
  return result;
}

Variation WarpDerivative::copy_front(Variation anchors) const {
  if (!map_.parts.extrusion) return anchors;
  const Match& match = map_.parts.matches[0];
  Couplings steps;
  for (const Relation& relation : match.relations) {
    steps.push_back({relation.point, relation.point, -Mat3::Identity()});
    for (const auto& [master, weight] : relation.masters)
      steps.push_back({relation.point, master, weight * match.rotation});
  }
  return tape_.in_turn(anchors, std::move(steps));
}

Variation WarpDerivative::site_values() {
  const Variation of_bodies = bodies_.at(warp_.sites_rest_);
  const Variation left = difference(held_, tape_.select(of_bodies, all_indices(held_.size)));
  if (!warp_.on_held_) return left;
  const Variation carried =
      tape_.map(count(warp_.unheld_), left, warp_.on_held_->linear_map(warp_.at_unheld_));
  tape_.add(carried, bodies_.at(warp_.unheld_rest_));
  const Variation anchors = copy_front(tape_.replace(placement_.held(), carried, warp_.unheld_));
  placement_.release(done_.guide, anchors);
  return difference(tape_.select(placement_.settle(done_.guide, anchors), warp_.sites_), of_bodies);
}

Variation WarpDerivative::copy_fronts(Variation points) const {
  if (!map_.parts.extrusion) return points;
  const std::vector<Index>& places = map_.anchors.mesh_points;
  return tape_.replace(points, copy_front(tape_.select(points, places)), places);
}

Variation WarpDerivative::interpolate() {
  const Points& rest = warp_.domain_.rest();
  const Variation values = site_values(), sum = tape_.zero(count(rest));
  tape_.add(sum, bodies_.at(rest));
  tape_.add(sum, values, warp_.on_all_->linear_map(warp_.at_mesh_));
  const Variation points = copy_fronts(sum);
  if (warp_.releases_late())
    placement_.release(done_.guide, tape_.select(points, map_.anchors.mesh_points));
  return points;
}

Variation WarpDerivative::add_field(const ThinPlateSolver& solver, Variation values,
                                    Variation points) const {
  const Index sites = count(warp_.sites_);
  Couplings removed;
  for (Index k = 0; k < sites; ++k)
    removed.push_back({k, k, map_.flat_freedom(warp_.sites_[k]) - Mat3::Identity()});
  const Variation excess = tape_.map(
      sites, tape_.map(sites, values, spline_map(solver, warp_.sites_rest_)), std::move(removed));
  const Variation sum = tape_.map(points.size, excess, warp_.on_all_->linear_map(warp_.at_mesh_));
  tape_.add(sum, values, spline_map(solver, warp_.domain_.rest()));
  tape_.add(sum, points);
  return copy_fronts(sum);
}

Variation WarpDerivative::restore(const WallLayers& layers, const Points& at,
                                  Variation points) const {
  const std::vector<Index>& places = map_.anchors.mesh_points;
  std::vector<Index> sites(places.size(), held_.size);
  for (Index k = 0; k < held_.size; ++k) sites[warp_.held_[k]] = k;
  const std::vector<double> scales = warp_.anchor_scales(targets_);

  const Points wanted = map_.anchors.positions_in(at);
  const Points walls = placement_.placement().settle(wanted);
  return LayerDerivative(tape_, layers, walls, scales, at)
      .restored(placement_.settle(wanted, tape_.select(points, places)),
                tape_.select(scales_, std::move(sites)), points);
}

Variation WarpDerivative::finish(const Warp::Draft& draft, Variation points) const {
  const std::vector<Index>& places = map_.anchors.mesh_points;
  Points at = parallel_copy(draft.points);
  if (draft.turn_share > 0) {
    Points moves = warp_.thick_layer_moves(placement_.placement(), at);
    const Variation full = copy_fronts(restore(warp_.thick_layers(), at, points));
    at = add_scaled(std::move(at), moves, draft.turn_share);
    points = tape_.blend(points, full, draft.turn_share, turn_share(), std::move(moves));
  }
  const Variation restored = restore(warp_.layers_, at, points);
  return tape_.replace(restored, placement_.settle(draft.restored, tape_.select(restored, places)),
                       places);
}

}  // namespace rbfmesh
