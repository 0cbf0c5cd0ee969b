#include "Core/rbf/dense_solver.h"

#include <algorithm>
#include <cmath>

#include "Core/support/dense_products.h"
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

/// rows = rows U^-1, for the part of `upper` above its diagonal and ones on it.
void divide_by_unit_upper(const Eigen::MatrixXd& upper, Eigen::Ref<Eigen::MatrixXd> rows) {
  constexpr Eigen::Index kStrip = 8;
  for (Eigen::Index first = 0; first < upper.cols(); first += kStrip) {
    const Eigen::Index width = std::min(kStrip, upper.cols() - first);
    add_product(-1, rows.leftCols(first), upper.block(0, first, first, width),
                rows.middleCols(first, width));
    for (Eigen::Index j = first + 1; j < first + width; ++j) {
      for (Eigen::Index k = first; k < j; ++k) rows.col(j) -= upper(k, j) * rows.col(k);
    }
  }
}

/// One pass over the factors each way serves all three columns.
void solve_three(const Eigen::MatrixXd& factors, Eigen::Ref<Eigen::MatrixX3d> sides) {
  const Eigen::Index n = factors.rows();
  const auto below = [&](Eigen::Index k) { return factors.data() + k * n + k + 1; };
  for (Eigen::Index k = 0; k + 1 < n; ++k)
    add_weighted(below(k), -sides.row(k), sides.bottomRows(n - k - 1));
  sides.array().colwise() /= factors.diagonal().array();
  for (Eigen::Index k = n - 2; k >= 0; --k)
    sides.row(k) -= weighted_sum(below(k), sides.bottomRows(n - k - 1));
}

}  // namespace

std::optional<DenseSolver> DenseSolver::factor(Eigen::MatrixXd matrix, Accept accept) {
  const auto n = static_cast<Index>(matrix.rows());
  DenseSolver solver;
  solver.norm_ = parallel_max(n, 0, [&](Index j) { return matrix.col(j).lpNorm<1>(); });
  Eigen::MatrixXd scaled(kTile, n);  // the panel of D L^T
  for (Index first = 0; first < n; first += kTile) {
    const Index width = std::min(kTile, n - first), next = first + width;
    auto corner = matrix.block(first, first, width, width);
    if (!factor_tile(corner, accept)) return std::nullopt;
    const Eigen::MatrixXd upper = corner.transpose();
    parallel_chunks(n - next, kTile, [&](Index begin, Index end) {
      auto rows = matrix.block(next + begin, first, end - begin, width);
      divide_by_unit_upper(upper, rows);
      scaled.middleCols(next + begin, end - begin) = rows.transpose();
      rows = rows * corner.diagonal().cwiseInverse().asDiagonal();
    });
    parallel_chunks(n - next, kTile, [&](Index begin, Index end) {
      const Index column = next + begin;
      add_product(-1, matrix.block(column, first, n - column, width),
                  scaled.middleCols(column, end - begin),
                  matrix.block(column, column, n - column, end - begin));
    });
  }
  solver.factors_ = std::move(matrix);
  return solver;
}

void DenseSolver::solve(Eigen::Ref<Eigen::MatrixXd> sides) const {
  parallel_chunks(static_cast<Index>(sides.cols()), 3, [&](Index begin, Index end) {
    Eigen::MatrixX3d three = Eigen::MatrixX3d::Zero(sides.rows(), 3);
    three.leftCols(end - begin) = sides.middleCols(begin, end - begin);
    solve_three(factors_, three);
    sides.middleCols(begin, end - begin) = three.leftCols(end - begin);
  });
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
