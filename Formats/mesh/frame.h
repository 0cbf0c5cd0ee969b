// Local coordinate systems.
#pragma once

#include <Eigen/Geometry>
#include <optional>

#include "Core/support/types.h"

namespace rbfmesh::formats {

constexpr double kDegree = 3.14159265358979323846 / 180;

/// Angles are in degrees.
enum class Coordinates {
  Cartesian,
  Cylindrical,  ///< Radius, azimuth, z.
  Polar,        ///< Radius, angle from the z axis, azimuth; Nastran's spherical coordinates.
  Elevation     ///< Radius, azimuth, angle above the xy plane; Abaqus's.
};

struct Frame {
  Eigen::Affine3d placement = Eigen::Affine3d::Identity();
  Coordinates coordinates = Coordinates::Cartesian;

  Vec3 to_global(const Vec3& local) const;
  /// Of the azimuths that differ by whole turns, it takes the one nearest that of `near`.
  Vec3 to_local(const Vec3& global, const Vec3& near) const;
};

/// Right-handed axes at `origin`, with axis `first` along `along` and axis `second` in the plane
/// of that and `towards`. Nothing if those two are parallel.
std::optional<Eigen::Affine3d> axes_at(const Vec3& origin, int first, const Vec3& along, int second,
                                       const Vec3& towards);

/// A rotation by `radians` about the line through `centre` along `axis`.
Eigen::Affine3d rotation_about(const Vec3& centre, const Vec3& axis, double radians);

/// Rotations about x, then y, then z, by the given radians, all about `centre`.
Eigen::Affine3d euler_rotation(const Vec3& centre, const Vec3& radians);

}  // namespace rbfmesh::formats
