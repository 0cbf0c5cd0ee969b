// The Hessian of a distortion term's regularisation, which is a constant Laplacian.
//
// Most cells of an active set are better than their goal, and have no other Hessian. With this
// matrix, Newton's steps need not visit them.
#pragma once

#include "Core/energy/density.h"

namespace rbfmesh {

class RegularizationMatrix {
 public:
  /// Of the `blocks` of so many nodes.
  RegularizationMatrix(const std::vector<PieceBlock>& blocks, Index nodes, const PieceState& state);

  /// For each cell, the regularisation that is not in the matrix. A flat cell with an obtuse corner
  /// is left out, since its entries cancel and would lose the digits of its soft directions.
  const std::vector<double>& left_out() const { return left_out_; }

  /// These add `damping` to the regularisation of each cell in the matrix.
  void add_product(double damping, const Points& moves, Points& forces) const;
  void add_to(double damping, HessianSink& sink) const;

 private:
  bool assemble(const std::vector<PieceBlock>& blocks, const PieceState& state);

  Lists columns_;
  std::vector<double> weighted_, plain_;  // with each cell's regularisation, and with 1
  std::vector<double> left_out_;
};

}  // namespace rbfmesh
