// Preconditioned conjugate gradients, on lists of vectors.
#pragma once

#include <functional>

#include "Core/support/types.h"

namespace rbfmesh {

/// A symmetric matrix, a positive definite approximation of its inverse, and their inner product.
struct LinearSystem {
  std::function<Points(const Points&)> times, precondition;
  std::function<double(const Points&, const Points&)> dot;
};

struct LinearSolve {
  Points solution;
  int iterations = 0;
  bool converged = false;
  /// If not, `solution` is the last iterate before that showed, or else the first direction.
  bool is_definite = true;
};

/// Iterates until the residual has fallen to `tolerance` of the first, while `may_go_on` holds for
/// the number of iterations so far.
LinearSolve conjugate_gradients(const LinearSystem& system, Points side, double tolerance,
                                const std::function<bool(int)>& may_go_on);

}  // namespace rbfmesh
