// A large motion taken in small steps. One interpolation blends a half turn into nothing half way
// to the wall; a chain of small maps, each fitted where the last left off, stays one to one.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/rbf/sites.h"
#include "Core/rbf/thin_plate.h"

namespace rbfmesh {

class [[deprecated]] SteppedMotion {
 public:
  /// `bodies` numbers, from 0, the connected part of the boundary that each site belongs to. On the
  /// way each body turns rigidly about its centre while the rest of its change of shape grows.
  SteppedMotion(const Points& sites, const Points& targets, const std::vector<Index>& bodies);

  /// The greatest turn of a body against the largest one, in radians.
  double relative_turn() const { return relative_turn_; }
  /// The farthest that a site moves against the largest body, as a share of its own body's size.
  double relative_travel() const { return relative_travel_; }
  /// Fits a thin-plate spline through the `chosen` sites for each step.
  void fit(const std::vector<Index>& chosen);
  /// Where the fitted steps take `points`.
  Points operator()(Points points) const;

 private:
  /// Where a site is after `share` of the motion, not counting `frame_`.
  Vec3 on_the_way(Index site, double share) const;

  Affine frame_;  // the largest body's rigid motion, which is applied last
  Points sites_;
  Points remainders_;
  std::vector<Index> bodies_;
  std::vector<Affine> rigid_;  // for each body
  double relative_turn_ = 0;
  double relative_travel_ = 0;
  std::vector<ThinPlate> steps_;
};

}  // namespace rbfmesh
