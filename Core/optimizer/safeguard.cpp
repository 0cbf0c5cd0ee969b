#include "Core/optimizer/safeguard.h"

#include "Core/optimizer/tuning.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {

Safeguard::Share Safeguard::unless_harmful(double before, double after) {
  const double t = 1 + (after - before) / kTuning.harm, rate = smooth_step_slope(t) / kTuning.harm;
  return {smooth_step(t), -rate, rate};
}

Safeguard::Rule Safeguard::if_gainful(double onset) {
  return [onset](double before, double after) {
    if (!(before < onset)) return Share{0, 0, 0};
    const double need = (onset - before) / kTuning.onset_width;
    const double width = kTuning.worthwhile_gain * (1 - before), gain = (after - before) / width;
    const double rate = smooth_step(need) * smooth_step_slope(gain) / width;
    return Share{smooth_step(need) * smooth_step(gain),
                 rate * (after - 1) / (1 - before) -
                     smooth_step_slope(need) * smooth_step(gain) / kTuning.onset_width,
                 rate};
  };
}

Safeguard::Safeguard(const Placement& placement, Rated before, Rated after, const Rule& rule)
    : share_(rule(before->worst.value, after->worst.value)) {
  if (share() == 0 || share() == 1) {
    result_ = std::move(share() == 0 ? before : after);
    return;
  }
  before_ = std::move(before);
  after_ = std::move(after);
  const AnchorSet& anchors = placement.map().anchors;
  Points points = blend();
  anchors.scatter(placement.settle(anchors.positions_in(points)), points);
  result_ = before_->moved_to(std::move(points));
}

Points Safeguard::blend() const {
  const Points &from = before_->points, &to = after_->points;
  return parallel_points(count(from),
                         [&](Index k) -> Vec3 { return from[k] + share() * (to[k] - from[k]); });
}

Variation Safeguard::differentiate(Tape& tape, const PlacementDerivative& placement,
                                   Variation before,
                                   const std::function<Variation()>& after) const {
  if (!before_) return share() == 0 ? before : after();
  const Variation moved = after(), fade = tape.zero(1);
  tape.add(fade, before_->worst_change(tape, before), share_.by_before);
  tape.add(fade, after_->worst_change(tape, moved), share_.by_after);
  const Variation points =
      tape.blend(before, moved, share(), fade, add_scaled(after_->points, before_->points, -1));
  const AnchorSet& anchors = placement.placement().map().anchors;
  const Variation settled =
      placement.settle(anchors.positions_in(blend()), tape.select(points, anchors.mesh_points));
  return tape.replace(points, settled, anchors.mesh_points);
}

}  // namespace rbfmesh
