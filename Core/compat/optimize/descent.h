// Preconditioned gradient descent with Nesterov's momentum, on points that may be bound to tracks.
//
// L-BFGS reaches the same cells in about the same time, but stopped early it turns a rounding error
// in its input into a tenth of a cell in its result.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

class [[deprecated]] Objective {
 public:
  virtual ~Objective() = default;
  /// Moves `x` to the nearest allowed place, and returns the value there, which may be infinite.
  /// Sets `gradient`, less any part along which `x` may not move.
  virtual double evaluate(Points& x, Points& gradient) = 0;
  /// A fixed, positive definite approximation of the inverse Hessian, times `gradient`.
  virtual Points precondition(const Points& gradient) const = 0;
  virtual double dot(const Points& a, const Points& b) const = 0;
};

struct Descent {
  double first = 0;  ///< The value at the start.
  double last = 0;   ///< The value at the end, which is no greater.
  int evaluations = 0;
};

/// Stops after `most_steps`, or once three steps together gain less than `tolerance` times the
/// gain of all steps. The last evaluation is at the `x` returned.
[[deprecated]] Descent minimize(Objective& objective, Points& x, int most_steps, double tolerance);

}  // namespace rbfmesh
