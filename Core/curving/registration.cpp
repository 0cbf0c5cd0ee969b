#include "Core/curving/registration.h"

#include <Eigen/Dense>
#include <cmath>

#include "Core/support/parallel.h"
#include "Core/support/rotation.h"

namespace rbfmesh {
namespace {

constexpr Index kRegistrationSamples = 400;
constexpr int kMostRegistrationSteps = 60;
constexpr double kMostStretch = 3;
/// How much a step pays for sliding along the surface. It keeps a sphere from turning.
constexpr double kDrag = 0.02;

/// A moved point of the first outline, and the point of the second that it should be at.
struct Pair {
  Vec3 at, goal;
};

std::vector<Pair> closest_pairs(const Outline& from, const Outline& to, const Affine& motion) {
  const Points &ours = from.samples.points, &theirs = to.samples.points;
  const Mat3 inverse = motion.linear().inverse();
  std::vector<Pair> pairs(ours.size() + theirs.size());
  const auto find = [&](Index k) {
    if (k < count(ours)) {
      pairs[k] = {motion(ours[k]), to.tree.nearest(motion(ours[k])).point};
      return;
    }
    const Vec3& goal = theirs[k - count(ours)];
    const Vec3 at_rest = motion.origin + inverse * (goal - motion.origin - motion.shift);
    pairs[k] = {motion(from.tree.nearest(at_rest).point), goal};
  };
  parallel_for(count(pairs), find, 100);
  return pairs;
}

/// A step is a shift and then a gradient by columns. These span the steps that keep a similarity.
Eigen::MatrixXd similarity_steps() {
  Eigen::MatrixXd basis = Eigen::MatrixXd::Zero(12, 7);
  for (int k = 0; k < 3; ++k) {
    basis(k, k) = basis(3 + 4 * k, 3) = 1;
    const int a = (k + 1) % 3, b = (k + 2) % 3;
    basis(3 + 3 * a + b, 4 + k) = 1;
    basis(3 + 3 * b + a, 4 + k) = -1;
  }
  return basis;
}

/// One Gauss-Newton step on the pairs' distances. Returns its size, as a share of the radius.
double improve(const Outline& from, const Outline& to, const Mat3& in_plane,
               const Eigen::MatrixXd& basis, Affine& motion) {
  const Vec3 centre = motion.origin + motion.shift;
  Eigen::MatrixXd matrix = 1e-9 * Eigen::MatrixXd::Identity(12, 12);
  Eigen::VectorXd side = Eigen::VectorXd::Zero(12);
  for (const auto& [at, goal] : closest_pairs(from, to, motion)) {
    const Vec3 arm = (at - centre) / to.radius, miss = in_plane * (goal - at) / to.radius;
    const Vec3 direction = miss.norm() > 1e-14 ? miss.normalized() : Vec3::Zero();
    const Mat3 weight = direction * direction.transpose() + kDrag * Mat3::Identity();
    const Eigen::Vector4d lever(1, arm.x(), arm.y(), arm.z());
    for (Eigen::Index i = 0; i < 4; ++i) {
      side.segment<3>(3 * i) += lever[i] * miss;
      for (Eigen::Index j = 0; j < 4; ++j)
        matrix.block<3, 3>(3 * i, 3 * j) += lever[i] * lever[j] * weight;
    }
  }
  const Eigen::MatrixXd reduced = basis.transpose() * matrix * basis;
  const Eigen::VectorXd step = basis * reduced.ldlt().solve(basis.transpose() * side);
  const Mat3 gradient = in_plane * Mat3::Map(step.data() + 3) * in_plane;
  motion.shift += to.radius * in_plane * step.head<3>();
  motion.gradient += gradient * motion.linear();
  return step.norm();
}

bool is_moderate(const Affine& motion) {
  if (!(motion.linear().determinant() > 0)) return false;
  const Vec3 stretches = Eigen::JacobiSVD<Mat3>(motion.linear()).singularValues();
  return stretches[0] <= 1.001 * kMostStretch && stretches[2] >= 0.999 / kMostStretch;
}

}  // namespace

Outline::Outline(const Points& points, const Lists& simplices)
    : tree(points, simplices), samples(sample_evenly(points, simplices, kRegistrationSamples)) {
  for (const Vec3& point : samples.points) centre += point / count(samples.points);
  for (const Vec3& point : samples.points)
    radius += (point - centre).squaredNorm() / count(samples.points);
  radius = std::sqrt(radius);
}

double misfit(const Outline& from, const Outline& to, const Affine& motion) {
  const std::vector<Pair> pairs = closest_pairs(from, to, motion);
  double squares = 0;
  for (const auto& [at, goal] : pairs) squares += (goal - at).squaredNorm();
  return std::sqrt(squares / count(pairs));
}

std::optional<Affine> register_outline(const Outline& from, const Outline& to,
                                       const Vec3& plane_normal, const Mat3& turn,
                                       double tolerance) {
  const Mat3 in_plane = Mat3::Identity() - plane_normal * plane_normal.transpose();
  Affine motion{from.centre, in_plane * (to.centre - from.centre),
                (to.radius / from.radius * turn - Mat3::Identity()) * in_plane};
  for (const Eigen::MatrixXd& basis :
       {similarity_steps(), Eigen::MatrixXd(Eigen::MatrixXd::Identity(12, 12))}) {
    for (int step = 0; step < kMostRegistrationSteps; ++step) {
      if (!is_moderate(motion)) return std::nullopt;
      if (improve(from, to, in_plane, basis, motion) < tolerance) break;
    }
  }
  return is_moderate(motion) ? std::optional(motion) : std::nullopt;
}

}  // namespace rbfmesh
