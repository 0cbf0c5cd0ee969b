#include "Core/rbf/dense_solver.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kTile = 96;

bool factor_tile(Eigen::Ref<Eigen::MatrixXd> tile, DenseSolver::Accept accept) {
  const Eigen::Index size = tile.rows();
  for (Eigen::Index k = 0; k < size; ++k) {
    const double pivot = tile(k, k);
    if (!((accept == DenseSolver::Accept::Definite ? pivot : std::abs(pivot)) > 0)) return false;
    for (Eigen::Index j = k + 1; j < size; ++j) {
      tile.col(j).tail(size - j) -= tile(j, k) / pivot * tile.col(k).tail(size - j);
    }
    tile.col(k).tail(size - k - 1) /= pivot;
  }
  return true;
}

}  // namespace

std::optional<DenseSolver> DenseSolver::factor(Eigen::MatrixXd matrix, Accept accept) {
  const auto n = static_cast<Index>(matrix.rows());
  DenseSolver solver;
  solver.norm_ = parallel_max(n, 0, [&](Index j) { return matrix.col(j).lpNorm<1>(); });
  Eigen::MatrixXd scaled(n, kTile);  // the panel of L D
  for (Index first = 0; first < n; first += kTile) {
    const Index width = std::min(kTile, n - first), next = first + width;
    auto corner = matrix.block(first, first, width, width);
    if (!factor_tile(corner, accept)) return std::nullopt;
    parallel_chunks(n - next, kTile, [&](Index begin, Index end) {
      auto rows = matrix.block(next + begin, first, end - begin, width);
      corner.transpose().triangularView<Eigen::UnitUpper>().solveInPlace<Eigen::OnTheRight>(rows);
      scaled.middleRows(next + begin, end - begin) = rows;
      rows = rows * corner.diagonal().cwiseInverse().asDiagonal();
    });
    parallel_chunks(n - next, kTile, [&](Index begin, Index end) {
      const Index column = next + begin;
      matrix.block(column, column, n - column, end - begin).noalias() -=
          matrix.block(column, first, n - column, width) *
          scaled.middleRows(column, end - begin).transpose();
    });
  }
  solver.factors_ = std::move(matrix);
  return solver;
}

void DenseSolver::solve(Eigen::Ref<Eigen::MatrixXd> sides) const {
  const auto solve_column = [&](Index j) {
    Eigen::VectorXd x = factors_.triangularView<Eigen::UnitLower>().solve(sides.col(j));
    x.array() /= factors_.diagonal().array();
    sides.col(j) = factors_.transpose().triangularView<Eigen::UnitUpper>().solve(x);
  };
  parallel_for(static_cast<Index>(sides.cols()), solve_column, 1);
}

double DenseSolver::condition_number() const {
  const Eigen::Index n = factors_.rows();
  // Signs that follow no pattern, so that a symmetric set of sites cannot hide the worst direction.
  Eigen::VectorXd x = Eigen::VectorXd::NullaryExpr(
      n, [](Eigen::Index i) { return std::sin(static_cast<double>(i * i + 1)); });
  x /= x.lpNorm<1>();
  double inverse_norm = 0;
  for (int step = 0; step < 5; ++step) {
    solve(x);
    const double norm = x.lpNorm<1>(), before = inverse_norm;
    inverse_norm = std::max(norm, before);
    if (norm <= 1.01 * before) break;
    Eigen::VectorXd slope = x.cwiseSign();
    solve(slope);
    // The first of those that tie, so that rounding does not choose among symmetric sites.
    const double steepest = 0.99 * slope.lpNorm<Eigen::Infinity>();
    Eigen::Index next = 0;
    while (next + 1 < n && std::abs(slope[next]) < steepest) ++next;
    x = Eigen::VectorXd::Unit(n, next);
  }
  return norm_ * inverse_norm;
}

}  // namespace rbfmesh
