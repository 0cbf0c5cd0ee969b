#include "Core/rbf/affine.h"

#include <Eigen/Geometry>
#include <Eigen/SVD>

#include "Core/mesh/plane.h"

namespace rbfmesh {
namespace {

Affine mean_shift(const Frame& frame, const Points& from, const Points& to) {
  Affine map;
  map.origin = frame.origin;
  const Vec3 first = to[0] - from[0];
  for (std::size_t i = 0; i < from.size(); ++i) map.shift += to[i] - from[i] - first;
  map.shift = first + map.shift / count(from);
  return map;
}

}  // namespace

Affine best_rigid(const Points& from, const Points& to) {
  const Frame frame = principal_frame(from);
  Affine map = mean_shift(frame, from, to);
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
  for (std::size_t i = 0; i < from.size(); ++i) {
    covariance += (to[i] - map.origin - map.shift) * (from[i] - map.origin).transpose();
  }
  if (frame.rank() == 0 || covariance.isZero(0) || from == to) return map;
  const Eigen::JacobiSVD<Eigen::Matrix3d> svd(covariance,
                                              Eigen::ComputeFullU | Eigen::ComputeFullV);
  if (svd.info() != Eigen::Success) return map;
  Eigen::Matrix3d u = svd.matrixU();
  const Eigen::Matrix3d& v = svd.matrixV();
  if (u.determinant() * v.determinant() < 0) u.col(2) *= -1;
  if (svd.singularValues()[1] > 1e-12 * svd.singularValues()[0]) {
    map.gradient = u * v.transpose();
  } else {  // sites on a line leave the turn about it open
    const Vec3 a = v.col(0), b = u.col(0), axis = a.cross(b);
    // A line turned end for end stays in the xy plane if it was there.
    const Vec3 unit = axis.norm() > 1e-12 ? axis.normalized() : a.cross(a.unitOrthogonal());
    map.gradient = Eigen::AngleAxisd(std::atan2(axis.norm(), a.dot(b)), unit).matrix();
  }
  map.gradient -= Eigen::Matrix3d::Identity();
  return map;
}

Affine best_affine(const Points& from, const Points& to) {
  const Frame frame = principal_frame(from);
  Affine map = mean_shift(frame, from, to);
  if (frame.rank() == 0) return map;
  const Eigen::Matrix3d turn = best_rigid(from, to).gradient;
  // Along principal axes the normal equations are diagonal.
  for (int k = 0; k < 3; ++k) {
    const Vec3 axis = frame.axes.col(k);
    Vec3 slope = turn * axis;
    if (frame.extent[k] > kLeastSpan * frame.extent[0]) {
      slope.setZero();
      double squares = 0;
      for (std::size_t i = 0; i < from.size(); ++i) {
        const double along = axis.dot(from[i] - map.origin);
        slope += along * (to[i] - from[i] - map.shift);
        squares += along * along;
      }
      slope /= squares;
    }
    map.gradient += slope * axis.transpose();
  }
  return map;
}

}  // namespace rbfmesh
