// Products of dense matrices, in vector code chosen at run time. Eigen's own are compiled for the
// oldest processor that the build supports.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

using MatrixView = Eigen::Ref<const Eigen::MatrixXd>;

/// c += factor a b, on this thread.
void add_product(double factor, const MatrixView& a, const MatrixView& b,
                 Eigen::Ref<Eigen::MatrixXd> c);

/// a b, on all threads, with the same bits for any number of them.
Eigen::MatrixXd product(const MatrixView& a, const MatrixView& b);

/// The sum of weights[i] times row i of `vectors`.
Vec3 weighted_sum(const double* weights, const Eigen::Ref<const Eigen::MatrixX3d>& vectors);

/// Adds weights[i] times `vector` to each row i of `sums`: the transpose of weighted_sum().
void add_weighted(const double* weights, const Vec3& vector, Eigen::Ref<Eigen::MatrixX3d> sums);

/// Points as the rows of a matrix, and back.
inline Eigen::MatrixX3d as_rows(const Points& points) {
  Eigen::MatrixX3d rows(count(points), 3);
  for (Index k = 0; k < count(points); ++k) rows.row(k) = points[k];
  return rows;
}

inline Points as_points(const Eigen::Ref<const Eigen::MatrixX3d>& rows) {
  Points points(rows.rows());
  for (Index k = 0; k < count(points); ++k) points[k] = rows.row(k);
  return points;
}

}  // namespace rbfmesh
