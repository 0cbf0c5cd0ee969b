// An approximate inverse of a stiffness matrix.
#pragma once

#include <memory>
#include <optional>

#include "Core/linear/block_cholesky.h"

namespace rbfmesh {

/// Solves by sparse Cholesky where that is cheap, and otherwise by one symmetric W-cycle of
/// aggregation multigrid down to a level where it is. Aggregates follow strong couplings, so they
/// run across a boundary layer.
class BlockMultigrid {
 public:
  /// `matrix` is symmetric. False if it is seen not to be positive definite. All matrices of one
  /// object have the same pattern. Cholesky may cost `effort` times as much as usual.
  bool update(BlockMatrix matrix, double effort);
  /// Frees the matrix, to make room for the next.
  void clear() { matrix_ = {}; }
  Points solve(const Points& side) const;

 private:
  Points solve_twice(const Points& side) const;

  std::optional<BlockCholesky> plan_;
  bool is_direct_ = false;
  BlockMatrix matrix_;
  Points raised_;  // what the sweeps add to the diagonal
  std::vector<Mat3> inverse_diagonal_;
  std::vector<Index> aggregate_of_;  // kNone for a row with no couplings
  Lists aggregates_, coarse_columns_;
  int updates_ = 0;
  std::unique_ptr<BlockMultigrid> coarse_;
};

}  // namespace rbfmesh
