// The line or plane that points lie in, if any.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// The principal axes of a set of points.
struct Frame {
  Vec3 origin = Vec3::Zero();                          ///< The mean.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();  ///< Right-handed columns, widest first.
  Vec3 extent = Vec3::Zero();  ///< The greatest distance from the origin along each axis.

  /// 0 for one point, 1 for a line, 2 for a plane, else 3. The tolerance covers coordinates that
  /// were once stored in single precision.
  int rank() const;
  Vec3 normal() const { return axes.col(2); }
};

Frame principal_frame(const Points& points);

}  // namespace rbfmesh
