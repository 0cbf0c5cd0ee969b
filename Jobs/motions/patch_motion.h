// Moves points as a whole.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh::jobs {

/// Scales, then rotates as ParaView's Transform does, both about the origin; then translates.
struct PatchMotion {
  Vec3 translate = Vec3::Zero();
  Vec3 rotate = Vec3::Zero();  ///< In degrees about x, y and z; y is applied first, then x, then z.
  Vec3 scale = Vec3::Ones();
  Vec3 origin = Vec3::Zero();

  Eigen::Matrix3d linear() const;
  /// On the way from rest: `share` of each angle, of the shift and of the change of scale.
  PatchMotion partly(double share) const;
  /// Throws InvalidInput for a value that is not finite.
  Points apply(Points points) const;
};

}  // namespace rbfmesh::jobs
