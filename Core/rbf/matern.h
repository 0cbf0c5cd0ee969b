// The paper's interpolant: C4 Matern kernels with no polynomial (its section 2.1).
#pragma once

#include <optional>

#include "Core/rbf/dense_solver.h"
#include "Core/rbf/kernels.h"

namespace rbfmesh {

/// The factored matrix of some distinct sites.
class MaternSolver {
 public:
  /// With the given epsilon*. Empty if the matrix is singular to rounding.
  static std::optional<MaternSolver> with_shape(Points sites, double epsilon,
                                                DenseSolver::Accept accept);
  /// With the epsilon* whose 1-norm condition number is within 5% of `target`, found by Brent's
  /// method on log epsilon. One site has condition number 1 whatever epsilon is, and gets
  /// 1 / `length`.
  static MaternSolver with_condition(const Points& sites, double target, double length);

  const Points& sites() const { return sites_; }
  double epsilon() const { return epsilon_; }
  double condition_number() const { return condition_number_; }
  /// The terms whose sum, at epsilon*, takes `values` at the sites.
  std::vector<Term> fit(const Points& values) const;

 private:
  Points sites_;
  double epsilon_ = 0;
  double condition_number_ = 0;
  DenseSolver matrix_;
};

/// Throws TooLarge if fitting so many sites needs more than `limit` bytes; by default, more than
/// half of the memory that is free.
void check_dense_fit(Index sites, std::optional<std::size_t> limit);

}  // namespace rbfmesh
