// Optimises the shape of space at large scales, at a cost that no mesh changes.
//
// An interpolant is smooth, but it does not share out the shear between a body and the far field as
// evenly as can be. So the free sites of a CoarseSpace make the moves u that minimise
//
//     sum over samples of (g f - 1)_+^3 + t |grad u|^2,
//
// where 1 / f is the mean ratio of the spline through all sites' positions. g is a share of the
// best sample's mean ratio, so that an affine motion stays as it is. t grows with the square of the
// worst excess, which keeps the minimum as well conditioned for a large motion as for a small one.
// The moves fade out for a severe motion, whose cells only the optimiser of the mesh can judge.
#pragma once

#include "Core/support/tape.h"
#include "Core/warp/coarse_space.h"

namespace rbfmesh {

class Relaxation {
 public:
  /// `positions` has one for each site. Keeps a reference to `space`.
  Relaxation(const CoarseSpace& space, const Points& positions, double good_shape);

  bool is_idle() const { return fade_ == 0; }
  bool converged() const { return converged_; }
  /// The displacement that is to be added to the interpolant. It is zero at the held sites.
  ThinPlate field() const;
  /// How far the optimiser of the mesh lowers its good shape. What the minimum leaves is shared out
  /// evenly, and taking more of it away would cost a solve on the whole mesh.
  double concession() const { return fade_ * concession_; }
  /// The change of the field at each site, and then that of concession(). The tape refers to
  /// this object.
  Variation differentiate(Tape& tape, Variation positions) const;

 private:
  using Moves = Eigen::MatrixX3d;  // a row for each of the first sites
  struct Sample;
  struct State;

  Mat3 slope(Index sample, const Moves& moves) const;
  void add_forces(Index sample, const Mat3& stress, Moves& forces) const;
  Moves allowed(Moves moves) const;
  State state_at(Moves moves) const;
  Moves hessian_times(const State& state, const Moves& step) const;
  /// Conjugate gradients, which stop where the curvature is not positive.
  Moves solve(const State& state, const Moves& side, double tolerance) const;
  void minimize(double good_shape);

  const CoarseSpace* space_;
  std::vector<Mat3> maps_;  // at each sample, before any move
  Vec3 normal_ = Vec3::Zero();
  std::vector<Mat3> projectors_;
  Index worst_ = 0, best_ = 0;
  double good_ = 1, excess_ = 0, squared_scale_ = 0, tether_ = 0, fade_ = 0, concession_ = 0;
  double concession_rate_ = 0;                   // by the sum of the cubes
  double fade_by_worst_ = 0, fade_by_best_ = 0;  // by the logarithms of those shapes
  Moves moves_;
  bool converged_ = true;
};

}  // namespace rbfmesh
