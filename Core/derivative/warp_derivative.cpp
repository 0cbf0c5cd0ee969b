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
      concession_(tape.zero(1)) {
  points_ = finish(interpolate());
}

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

Variation WarpDerivative::interpolate() {
  const Points& rest = warp_.domain_.rest();
  Variation values = site_values();
  Variation points = tape_.zero(count(rest));
  tape_.add(points, bodies_.at(rest));
  if (done_.relaxation && !done_.relaxation->is_idle()) {
    const CoarseSpace& space = *warp_.coarse_;
    const Index size = count(space.sites);
    const Variation positions = tape_.map(size, values, warp_.on_all_->spline_map(space.sites));
    tape_.add(positions, bodies_.at(space.sites));
    const Variation relaxed = done_.relaxation->differentiate(tape_, positions);
    const Variation moves = tape_.select(relaxed, all_indices(size));
    concession_ = tape_.select(relaxed, {size});
    Couplings removed;
    for (Index k = 0; k < values.size; ++k)
      removed.push_back({k, k, coarse_freedom(map_, warp_.sites_[k]) - Mat3::Identity()});
    const Variation corrected = tape_.map(
        values.size, tape_.map(values.size, moves, spline_map(space.solver, warp_.sites_rest_)),
        std::move(removed));
    tape_.add(corrected, std::exchange(values, corrected));
    tape_.add(points, moves, spline_map(space.solver, rest));
  }
  tape_.add(points, values, warp_.on_all_->linear_map(warp_.at_mesh_));
  if (!map_.parts.extrusion && (warp_.on_held_ || map_.slips.all.empty())) return points;
  const Variation anchors = copy_front(tape_.select(points, map_.anchors.mesh_points));
  if (!warp_.on_held_) placement_.release(done_.guide, anchors);
  return map_.parts.extrusion ? tape_.replace(points, anchors, map_.anchors.mesh_points) : points;
}

Variation WarpDerivative::finish(Variation points) {
  const std::vector<Index>& places = map_.anchors.mesh_points;
  const Variation of_sites = bodies_.scales();
  scale_ = tape_.select(of_sites, {held_.size});
  std::vector<Index> sites(places.size(), held_.size);
  for (Index k = 0; k < held_.size; ++k) sites[warp_.held_[k]] = k;
  const std::vector<double> scales = warp_.anchor_scales(targets_);

  const Points wanted = map_.anchors.positions_in(done_.points);
  const Points walls = placement_.placement().settle(wanted);
  const Variation restored = LayerDerivative(tape_, warp_.layers_, walls, scales, done_.points)
                                 .restored(placement_.settle(wanted, tape_.select(points, places)),
                                           tape_.select(of_sites, std::move(sites)), points);
  return tape_.replace(restored, placement_.settle(done_.restored, tape_.select(restored, places)),
                       places);
}

}  // namespace rbfmesh
