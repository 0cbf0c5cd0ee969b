// The rigid and affine parts of a motion.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// Sites that reach less far than this along an axis, as a share of their length, do not span it.
constexpr double kLeastSpan = 1e-3;

/// The displacement shift + gradient (x - origin).
struct Affine {
  Vec3 origin = Vec3::Zero();
  Vec3 shift = Vec3::Zero();
  Eigen::Matrix3d gradient = Eigen::Matrix3d::Zero();

  Vec3 displacement(const Vec3& x) const { return shift + gradient * (x - origin); }
  Vec3 operator()(const Vec3& x) const { return x + displacement(x); }
  Eigen::Matrix3d linear() const { return Eigen::Matrix3d::Identity() + gradient; }
};

/// The rotation and shift that take `from` closest to `to`; the least rotation where several do.
Affine best_rigid(const Points& from, const Points& to);

/// The least-squares affine map. Directions that the sites do not span turn with best_rigid().
Affine best_affine(const Points& from, const Points& to);

}  // namespace rbfmesh
