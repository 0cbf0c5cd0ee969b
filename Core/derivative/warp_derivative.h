// The derivative of the warp by the targets.
#pragma once

#include "Core/derivative/body_derivative.h"
#include "Core/derivative/placement_derivative.h"
#include "Core/warp/warp.h"

namespace rbfmesh {

/// Follows Warp::interpolate() with no coarse field, and then Warp::finish(). For one rank.
class WarpDerivative {
 public:
  /// `targets` has an entry for each given point. The tape refers to `warp` and `done`.
  WarpDerivative(Tape& tape, const Warp& warp, const Warp::Interpolation& done, Variation targets);

  const PlacementDerivative& placement() const { return placement_; }
  Variation points() const { return points_; }
  /// Numbers: of Warp::overall_scale(), and of the interpolation's concession().
  Variation scale() const { return scale_; }
  Variation concession() const { return concession_; }

 private:
  Variation site_values();
  Variation interpolate();
  Variation copy_front(Variation anchors) const;
  Variation finish(Variation points);
  Variation difference(Variation a, Variation b) const;

  Tape& tape_;
  const Warp& warp_;
  const Warp::Interpolation& done_;
  const ConstraintMap& map_;
  PlacementDerivative placement_;
  Points targets_;  // of the held sites
  Variation held_;
  BodyDerivative bodies_;
  Variation concession_, scale_{}, points_{};
};

}  // namespace rbfmesh
