// The optimiser's coarse level: it shapes space at large scales, at a cost that no mesh changes.
//
// An interpolant is smooth, but it does not share out the shear between a body and the far field as
// evenly as can be. So the energy is minimised over the moves of a CoarseSpace's free sites. Each
// sample stands for its cells as one simplex, which has the mesh's own gradient there.
//
// The goal is just below the best sample's shape, so that an affine motion stays as it is. The
// regularisation grows with the square of the worst shortfall, which keeps the minimum as well
// conditioned for a large motion as for a small one.
#pragma once

#include "Core/optimizer/coarse_space.h"
#include "Core/optimizer/newton.h"

namespace rbfmesh {

class CoarseLevel {
 public:
  /// Collective. Minimises for the mesh at `points`, from the moves `guess` if there are any. Keeps
  /// a reference to `space`.
  CoarseLevel(const Domain& domain, const CoarseSpace& space, const Points& points,
              double stretch_weight, const Points& guess, const Budget& budget);

  /// Whether all moves are zero.
  bool is_idle() const;
  bool converged() const { return converged_; }
  /// Of the free sites.
  const Points& moves() const { return state_.coordinates; }
  /// The displacement that is to be added to the mesh. It is zero at the held sites.
  ThinPlate field() const;
  /// The change of that at each site, for a change of the points. The tape refers to this object.
  Variation differentiate(Tape& tape, Variation points) const;

 private:
  struct Model;

  const CoarseSpace* space_;
  std::shared_ptr<Model> model_;  // null if a plane has left its plane
  double fade_ = 1;
  Objective::State state_;
  bool converged_ = true;
};

}  // namespace rbfmesh
