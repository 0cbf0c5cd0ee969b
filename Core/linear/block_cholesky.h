// Sparse Cholesky factors of a BlockMatrix, by the multifrontal method.
//
// Eigen's own works column by column, at a tenth of the speed, and CHOLMOD's supernodal module is
// under the GPL.
#pragma once

#include "Core/linear/block_matrix.h"
#include "Core/linear/elimination_tree.h"

namespace rbfmesh {

class BlockCholesky {
 public:
  /// Orders the unknowns, which is cheap beside factoring.
  explicit BlockCholesky(const BlockMatrix& matrix);

  /// Of factor().
  double flops() const { return tree_.work * count(axes_) * count(axes_) * count(axes_); }
  /// `matrix` has the first one's pattern. False if it is not positive definite.
  bool factor(const BlockMatrix& matrix);
  Points solve(const Points& side) const;

 private:
  void split_tree();
  bool factor_front(const BlockMatrix& matrix, Index supernode,
                    std::vector<Eigen::MatrixXd>& updates);

  EliminationTree tree_;
  std::vector<int> axes_;  // those that any row has
  /// Runs of supernodes that are whole subtrees, and can be factored at once; and then the others.
  std::vector<std::pair<Index, Index>> subtrees_;
  std::vector<Index> top_;
  std::vector<Eigen::MatrixXd> panels_;  // for each supernode, its columns of the factor
};

}  // namespace rbfmesh
