// Applies the optimiser's coarse level to the warp.
#pragma once

#include "Core/derivative/warp_derivative.h"
#include "Core/optimizer/coarse_level.h"
#include "Core/optimizer/problem.h"
#include "Core/optimizer/safeguard.h"

namespace rbfmesh {

/// A mesh whose worst cell has this shape gets no coarse moves.
double coarse_onset(const Problem& problem);

/// The level's field meets the constraints at its own few sites. The warp takes off what it leaves
/// at the others, and lays the wall layers on their walls again.
class CoarseStep {
 public:
  /// Collective. `finished` is what the warp made of `draft`. Keeps a reference to `space`.
  CoarseStep(const Problem& problem, const Warp& warp, const CoarseSpace& space,
             const Warp::Draft& draft, const Rated& finished, const Points& guess,
             const Budget& budget);

  const CoarseLevel& level() const { return level_; }
  /// Or else has no part in the result.
  bool converged() const { return level_.converged() || safeguard_.share() == 0; }
  const Rated& result() const { return safeguard_.result(); }
  /// The points of `draft`, with the moves that result() has.
  Points applied_to(Points draft) const;
  /// The change of result(), for that of the mesh `finished`. The tape refers to this object.
  Variation differentiate(Tape& tape, const WarpDerivative& warp, Variation finished) const;

 private:
  Rated moved(const Problem& problem, const Warp& warp, const Warp::Draft& draft);

  const CoarseSpace* space_;
  CoarseLevel level_;
  Warp::Draft draft_;  // with the moves; empty if there are none
  Safeguard safeguard_;
};

}  // namespace rbfmesh
