// An approximate inverse of a stiffness matrix.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include <memory>

#include "Core/support/sparse_matrix.h"

namespace rbfmesh {

/// Solves by sparse Cholesky where that is cheap, and otherwise by one symmetric V-cycle of
/// aggregation multigrid down to a level where it is. Aggregates follow strong couplings, so they
/// run across a boundary layer.
class [[deprecated]] Multigrid {
 public:
  /// `matrix` is symmetric and positive semidefinite. Cholesky is considered up to `direct_size`
  /// rows.
  Multigrid(SparseMatrix matrix, Index direct_size);
  ~Multigrid();

  Points solve(const Points& side) const;

 private:
  class Direct;

  void relax(Index begin, Index end, const Points& side, const Points& before, Points& x) const;

  SparseMatrix matrix_;
  std::unique_ptr<Direct> direct_;
  std::vector<double> inverse_diagonal_;
  std::vector<Index> aggregate_of_;  // kNone for a row with no couplings
  Lists aggregates_;
  std::unique_ptr<Multigrid> coarse_;
};

}  // namespace rbfmesh
