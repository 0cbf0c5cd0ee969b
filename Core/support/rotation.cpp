#include "Core/support/rotation.h"

#include <Eigen/Geometry>
#include <Eigen/SVD>
#include <cmath>

namespace rbfmesh {

Mat3 rotation_matrix(const Vec3& turn) { return Mat3::Identity() + helix_chord(turn) * skew(turn); }

Vec3 rotation_vector(const Mat3& rotation) {
  Eigen::AngleAxisd turn(rotation);
  if (turn.angle() > M_PI - 1e-6 && turn.axis().dot(Vec3(0.3, 0.4, 0.866)) < 0)
    turn.angle() -= 2 * M_PI;
  return turn.angle() * turn.axis();
}

Mat3 helix_chord(const Vec3& turn) {
  const double squared = turn.squaredNorm(), angle = std::sqrt(squared);
  const bool series = squared < 1e-6;
  const double first = series ? 0.5 - squared / 24 : 2 * std::pow(std::sin(angle / 2) / angle, 2);
  const double second = series ? 1.0 / 6 - squared / 120 : (1 - std::sin(angle) / angle) / squared;
  const Mat3 cross = skew(turn);
  return Mat3::Identity() + first * cross + second * cross * cross;
}

Mat3 rotation_between(const Vec3& from, const Vec3& to) {
  const Vec3 axis = from.cross(to);
  return rotation_matrix(std::atan2(axis.norm(), from.dot(to)) *
                         (axis.isZero(0) ? from.unitOrthogonal() : axis.normalized()));
}

Mat3 nearest_rotation(const Mat3& matrix) {
  const Eigen::JacobiSVD<Mat3> svd(matrix, Eigen::ComputeFullU | Eigen::ComputeFullV);
  if (svd.info() != Eigen::Success) return Mat3::Identity();
  Mat3 left = svd.matrixU();
  if (left.determinant() * svd.matrixV().determinant() < 0) left.col(2) *= -1;
  return left * svd.matrixV().transpose();
}

Mat3 rotation_moments(const Points& from, const Points& to, const std::optional<Vec3>& normal) {
  Mat3 sum = Mat3::Zero();
  for (std::size_t k = 0; k < from.size(); ++k) sum += to[k] * from[k].transpose();
  const double size = sum.norm() + 1e-290;
  if (normal) sum += 2 * size * *normal * normal->transpose();
  return sum + 1e-9 * size * Mat3::Identity();
}

Mat3 best_rotation(const Points& from, const Points& to, const std::optional<Vec3>& normal) {
  const Mat3 moments = rotation_moments(from, to, normal);
  return nearest_rotation(moments / moments.lpNorm<Eigen::Infinity>());
}

}  // namespace rbfmesh
