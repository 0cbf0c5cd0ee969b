// The thin-plate spline: r^2 log r with a linear polynomial. It has no scale of its own, so it
// serves meshes whose spacing varies by orders of magnitude.
#pragma once

#include "Core/rbf/affine.h"
#include "Core/rbf/dense_solver.h"
#include "Core/rbf/kernels.h"

namespace rbfmesh {

struct ThinPlate {
  std::vector<Term> terms;
  double scale = 1;
  Affine polynomial;

  /// Adds the spline's value at each point to `sums`.
  void add_to(const Points& points, Points& sums) const;
};

/// The factored system of some sites, which may all lie on a line or in a plane. Sites too close to
/// tell apart are fitted as well as rounding allows.
class ThinPlateSolver {
 public:
  explicit ThinPlateSolver(const Points& sites);

  Index size() const { return count(sites_); }
  ThinPlate fit(const Points& values) const;

  // A spline's coefficients are a row for each site's kernel, and then for 1 and x - origin.

  /// The coefficients whose spline has the values in the first rows of `sides`, and whose weights
  /// have the moments in the last four. It is a symmetric map. Shape: (sites + 4) x any.
  Eigen::MatrixXd solve(const Eigen::MatrixXd& sides) const;
  ThinPlate spline(const Eigen::MatrixXd& coefficients) const;
  /// The transpose of evaluating spline() at `points`. Shape: (sites + 4) x 3.
  Eigen::MatrixXd basis_sums(const Points& points, const Points& weights) const;
  /// The transpose of fitting and then evaluating, from the basis_sums().
  Points fit_transposed(const Eigen::MatrixXd& sums) const;
  /// The derivative of each coefficient's function. Shape: (sites + 4) x (points x directions).
  Eigen::MatrixXd basis_slopes(const Points& points, const Points& directions) const;

 private:
  // The first few sites carry the polynomial. Eliminating them leaves a definite system for the
  // rest.
  std::vector<Index> order_;
  Points sites_;
  double scale_ = 1;
  Vec3 origin_;
  Eigen::MatrixXd basis_;      // carriers x 4: each one's linear function of (1, x - origin)
  Eigen::MatrixXd at_others_;  // carriers x others: those functions at the other sites
  Eigen::MatrixXd kernels_;    // carriers x sites
  DenseSolver matrix_;
};

}  // namespace rbfmesh
