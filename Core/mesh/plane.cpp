#include "Core/mesh/plane.h"

#include <Eigen/Eigenvalues>

namespace rbfmesh {

int Frame::rank() const {
  const double rounding = 1e-14 * origin.norm();
  if (extent[0] <= rounding) return 0;
  const double tolerance = 1e-6 * extent[0] + std::min(2e-7 * origin.norm(), 1e-4 * extent[0]);
  return static_cast<int>((extent.array() > tolerance + rounding).count());
}

Frame principal_frame(const Points& points) {
  Frame frame;
  if (points.empty()) return frame;
  // Summed as offsets, so that a coordinate that all points share comes out exact.
  for (const Vec3& p : points) frame.origin += p - points[0];
  frame.origin = points[0] + frame.origin / count(points);
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Vec3& p : points) scatter += (p - frame.origin) * (p - frame.origin).transpose();
  frame.axes =
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(scatter).eigenvectors().rowwise().reverse();
  frame.axes.col(2) = frame.axes.col(0).cross(frame.axes.col(1));
  for (const Vec3& p : points) {
    frame.extent = frame.extent.cwiseMax((frame.axes.transpose() * (p - frame.origin)).cwiseAbs());
  }
  return frame;
}

}  // namespace rbfmesh
