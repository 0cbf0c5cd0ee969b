// Dense symmetric systems.
#pragma once

#include <optional>

#include "Core/support/types.h"

namespace rbfmesh {

/// A = L D L^T without pivoting, tiled over all threads with the same bits for any number of them.
/// (A threaded BLAS gives no such promise.) It takes little memory beyond the matrix.
class DenseSolver {
 public:
  enum class Accept {
    Definite,    ///< Fail at the first pivot that is not positive, as Cholesky's method would.
    Indefinite,  ///< Go on, for a matrix that is definite but for rounding.
  };

  /// Empty if the factorisation fails.
  static std::optional<DenseSolver> factor(Eigen::MatrixXd matrix,
                                           Accept accept = Accept::Definite);

  /// Overwrites the columns of `sides` with A^-1 times them.
  void solve(Eigen::Ref<Eigen::MatrixXd> sides) const;
  /// The 1-norm condition number, by Hager's estimate of the inverse's norm.
  double condition_number() const;

 private:
  Eigen::MatrixXd factors_;  // L below the diagonal, D on it
  double norm_ = 0;
};

}  // namespace rbfmesh
