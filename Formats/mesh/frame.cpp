#include "Formats/mesh/frame.h"

#include <cmath>

namespace rbfmesh::formats {
namespace {

Vec3 from_cylinder(double radius, double azimuth, double z) {
  return {radius * std::cos(azimuth * kDegree), radius * std::sin(azimuth * kDegree), z};
}

Vec3 from_sphere(double radius, double polar, double azimuth) {
  return radius * from_cylinder(std::sin(polar * kDegree), azimuth, std::cos(polar * kDegree));
}

}  // namespace

Vec3 Frame::to_global(const Vec3& local) const {
  switch (coordinates) {
    case Coordinates::Cylindrical:
      return placement * from_cylinder(local[0], local[1], local[2]);
    case Coordinates::Polar:
      return placement * from_sphere(local[0], local[1], local[2]);
    case Coordinates::Elevation:
      return placement * from_sphere(local[0], 90 - local[2], local[1]);
    default:
      return placement * local;
  }
}

Vec3 Frame::to_local(const Vec3& global, const Vec3& near) const {
  Vec3 p = placement.inverse() * global;
  if (coordinates == Coordinates::Cartesian) return p;
  const double radius = std::hypot(p.x(), p.y()), polar = std::atan2(radius, p.z()) / kDegree;
  const double old = near[coordinates == Coordinates::Polar ? 2 : 1];
  const double azimuth = old + std::remainder(std::atan2(p.y(), p.x()) / kDegree - old, 360);
  if (coordinates == Coordinates::Cylindrical) return {radius, azimuth, p.z()};
  if (coordinates == Coordinates::Polar) return {p.norm(), polar, azimuth};
  return {p.norm(), azimuth, 90 - polar};
}

std::optional<Eigen::Affine3d> axes_at(const Vec3& origin, int first, const Vec3& along, int second,
                                       const Vec3& towards) {
  const Vec3 a = along.stableNormalized(), c = a.cross(towards.stableNormalized());
  if (!(c.norm() > 1e-12)) return std::nullopt;
  Eigen::Affine3d axes(Eigen::Translation3d{origin});
  axes.linear().col(first) = a;
  axes.linear().col(second) = c.normalized().cross(a);
  axes.linear().col(3 - first - second) = c.normalized() * (second == (first + 1) % 3 ? 1 : -1);
  return axes;
}

Eigen::Affine3d rotation_about(const Vec3& centre, const Vec3& axis, double radians) {
  Eigen::Affine3d rotation = Eigen::Affine3d::Identity();
  // In this form, a rotation about a coordinate axis leaves that coordinate exactly as it is.
  const Vec3 k = axis.stableNormalized();
  Eigen::Matrix3d cross;
  cross << 0, -k.z(), k.y(), k.z(), 0, -k.x(), -k.y(), k.x(), 0;
  rotation.linear() += std::sin(radians) * cross + (1 - std::cos(radians)) * cross * cross;
  rotation.translation() = centre - rotation.linear() * centre;
  return rotation;
}

Eigen::Affine3d euler_rotation(const Vec3& centre, const Vec3& radians) {
  Eigen::Affine3d all = Eigen::Affine3d::Identity();
  for (int axis = 0; axis < 3; ++axis)
    all = rotation_about(centre, Vec3::Unit(axis), radians[axis]) * all;
  return all;
}

}  // namespace rbfmesh::formats
