#include "Core/rbf/thin_plate.h"

#include <Eigen/LU>
#include <cmath>
#include <numeric>

#include "Core/mesh/plane.h"
#include "Core/support/chunk_sums.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// Moves to the front of `order` the corners of a large simplex of `size` sites, by pivoting.
void pick_carriers(Eigen::MatrixXd polynomials, Index size, std::vector<Index>& order) {
  for (Index k = 0; k < size; ++k) {
    Eigen::Index best = 0;
    polynomials.rightCols(count(order) - k).colwise().squaredNorm().maxCoeff(&best);
    std::swap(order[k], order[k + best]);
    polynomials.col(k).swap(polynomials.col(k + best));
    const Eigen::VectorXd unit = polynomials.col(k).normalized();
    polynomials -= unit.lazyProduct(unit.transpose().lazyProduct(polynomials).eval());
  }
}

}  // namespace

void ThinPlate::add_to(const Points& points, Points& sums) const {
  add_kernel_sums(Kernel::ThinPlate, terms, points, {scale}, sums);
  parallel_for(count(points), [&](Index i) { sums[i] += polynomial.displacement(points[i]); });
}

ThinPlateSolver::ThinPlateSolver(const Points& sites) : order_(sites.size()) {
  const Frame frame = principal_frame(sites);
  origin_ = frame.origin;
  Eigen::MatrixXd monomials = Eigen::MatrixXd::Identity(1, 4);  // rows: 1 and each spanned axis
  for (int k = 0; k < frame.rank() && frame.extent[k] > kLeastSpan * frame.extent[0]; ++k) {
    monomials.conservativeResize(k + 2, 4);
    monomials.row(k + 1) << 0, frame.axes.col(k).transpose() / frame.extent[k];
    scale_ = 1 / frame.extent[0];
  }
  const auto carriers = static_cast<Index>(monomials.rows());
  const Index others = count(sites) - carriers;
  Eigen::MatrixXd homogeneous(4, count(sites));
  for (Index i = 0; i < count(sites); ++i) homogeneous.col(i) << 1, sites[i] - origin_;
  const Eigen::MatrixXd polynomials = monomials.lazyProduct(homogeneous);
  std::iota(order_.begin(), order_.end(), 0);
  pick_carriers(polynomials, carriers, order_);
  for (const Index site : order_) sites_.push_back(sites[site]);

  const Eigen::MatrixXd ordered = polynomials(Eigen::all, order_);
  const Eigen::MatrixXd inverse = Eigen::MatrixXd(ordered.leftCols(carriers)).inverse();
  basis_ = inverse.lazyProduct(monomials);
  at_others_ = inverse.lazyProduct(ordered.rightCols(others));
  const Eigen::MatrixXd all = kernel_matrix(Kernel::ThinPlate, sites_, scale_);
  kernels_ = all.topRows(carriers);
  // With L = at_others_, the reduced matrix is A22 - L^T H - H^T L for H = A12 - A11 L / 2.
  const Eigen::MatrixXd l = at_others_.transpose();
  const Eigen::MatrixXd h =
      (kernels_.rightCols(others) - kernels_.leftCols(carriers).lazyProduct(at_others_) / 2)
          .transpose();
  for (int digits = 15; digits >= 0; digits -= 2) {
    Eigen::MatrixXd reduced = all.bottomRightCorner(others, others);
    const auto reduce = [&](Index j) {
      for (Index k = 0; k < carriers; ++k)
        reduced.col(j) -= l.col(k) * h(j, k) + h.col(k) * l(j, k);
      reduced(j, j) += std::pow(0.1, digits);
    };
    parallel_for(others, reduce, 32);
    if (auto factored = DenseSolver::factor(std::move(reduced))) {
      matrix_ = std::move(*factored);
      return;
    }
  }
  throw InvalidInput("The boundary's coordinates are too large to interpolate. Scale them down.");
}

Eigen::MatrixXd ThinPlateSolver::solve(const Eigen::MatrixXd& sides) const {
  const Eigen::Index carriers = at_others_.rows(), others = at_others_.cols();
  Eigen::MatrixXd weights = sides(order_, Eigen::all);
  const Eigen::MatrixXd at_carriers = weights.topRows(carriers);
  const Eigen::MatrixXd moments = basis_.lazyProduct(sides.bottomRows(4));
  weights -= kernels_.transpose().lazyProduct(moments);
  weights.bottomRows(others) -=
      at_others_.transpose().lazyProduct(weights.topRows(carriers)).eval();
  if (others > 0) matrix_.solve(weights.bottomRows(others));
  weights.topRows(carriers) = moments - at_others_.lazyProduct(weights.bottomRows(others)).eval();
  const Eigen::MatrixXd left = at_carriers - kernels_.lazyProduct(weights);
  Eigen::MatrixXd coefficients(sides.rows(), sides.cols());
  coefficients(order_, Eigen::all) = weights;
  coefficients.bottomRows(4) = basis_.transpose().lazyProduct(left);
  return coefficients;
}

ThinPlate ThinPlateSolver::spline(const Eigen::MatrixXd& coefficients) const {
  ThinPlate made{std::vector<Term>(sites_.size()),
                 scale_,
                 {origin_, coefficients.row(size()), coefficients.bottomRows(3).transpose()}};
  for (Index i = 0; i < size(); ++i)
    made.terms[order_[i]] = {sites_[i], coefficients.row(order_[i])};
  return made;
}

ThinPlate ThinPlateSolver::fit(const Points& values) const {
  Eigen::MatrixXd sides = Eigen::MatrixXd::Zero(size() + 4, 3);
  for (Index i = 0; i < size(); ++i) sides.row(i) = values[i];
  return spline(solve(sides));
}

Eigen::MatrixXd ThinPlateSolver::basis_sums(const Points& points, const Points& weights) const {
  const std::vector<double> scales(sites_.size(), scale_);
  const auto add = [&](Index begin, Index end, Points& sums) {
    std::vector<Term> terms(end - begin);
    for (Index k = begin; k < end; ++k) {
      terms[k - begin] = {points[k], weights[k]};
      sums[size()] += weights[k];
      for (int axis = 0; axis < 3; ++axis)
        sums[size() + 1 + axis] += (points[k][axis] - origin_[axis]) * weights[k];
    }
    add_kernel_sums(Kernel::ThinPlate, terms, sites_, scales.data(), sums.data());
  };
  const Points sums = sum_over_chunks(count(points), 512, size() + 4, add);
  Eigen::MatrixXd rows(size() + 4, 3);
  for (Index i = 0; i < size() + 4; ++i) rows.row(i < size() ? order_[i] : i) = sums[i];
  return rows;
}

Points ThinPlateSolver::fit_transposed(const Eigen::MatrixXd& sums) const {
  const Eigen::MatrixXd rows = solve(sums);
  return parallel_points(size(), [&](Index i) -> Vec3 { return rows.row(i); });
}

Eigen::MatrixXd ThinPlateSolver::basis_slopes(const Points& points,
                                              const Points& directions) const {
  const Index each = count(directions);
  Eigen::MatrixXd slopes(size() + 4, count(points) * each);
  const auto fill = [&](Index point) {
    for (Index i = 0; i < size(); ++i) {
      const Vec3 arm = scale_ * (points[point] - sites_[i]);
      const double rate = 2 * scale_ * (std::log(arm.squaredNorm() + 1e-300) + 1);
      for (Index k = 0; k < each; ++k)
        slopes(order_[i], point * each + k) = rate * arm.dot(directions[k]);
    }
    for (Index k = 0; k < each; ++k) slopes.col(point * each + k).tail(4) << 0, directions[k];
  };
  parallel_for(count(points), fill, 32);
  return slopes;
}

}  // namespace rbfmesh
