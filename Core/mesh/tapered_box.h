// A tight convex bound for long thin facets, whichever way they lie.
#pragma once

#include <array>
#include <utility>

#include "Core/support/types.h"

namespace rbfmesh {

/// A box with two parallel ends, whose four other sides may lean. So it comes to a point round the
/// wedges of a fan. It holds its points with room for rounding.
struct TaperedBox {
  /// The box lies where normal . (x - origin) <= offset. The normal is a unit vector.
  struct Side {
    Vec3 normal;
    double offset;
  };

  /// The rows of `axes` are orthonormal, and the first runs from end to end.
  TaperedBox(Points points, const Eigen::Matrix3d& axes);
  TaperedBox() = default;

  /// From end to end.
  const Vec3& along() const { return sides[5].normal; }

  /// No more than the squared distance to the box, and equal to it if the sides do not lean.
  double squared_distance(const Vec3& point) const;
  /// The least and greatest of direction . (x - from) in the box.
  std::pair<double, double> range(const Vec3& direction, const Vec3& from) const;
  /// Whether one side has all three points beyond it.
  bool excludes(const std::array<Vec3, 3>& points) const;
  bool meets_segment(const Vec3& from, const Vec3& to) const;

  Vec3 origin;
  std::array<Side, 6> sides;
  Eigen::Matrix<double, 8, 3> corners;  // less the origin
};

}  // namespace rbfmesh
