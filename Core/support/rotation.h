// Rotations as vectors along their axis, whose length is their angle.
#pragma once

#include <optional>

#include "Core/support/types.h"

namespace rbfmesh {

using Mat3 = Eigen::Matrix3d;

/// The matrix of the cross product with `v`.
inline Mat3 skew(const Vec3& v) {
  return (Mat3() << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0).finished();
}

/// With entries that are whole but for rounding made exactly so. A rotation or projector that is
/// parallel to an axis then leaves that coordinate its bits.
inline Mat3 without_rounding(const Mat3& matrix) {
  const Mat3 whole = matrix.array().round();
  return ((matrix - whole).array().abs() < 1e-13).select(whole, matrix);
}

Mat3 rotation_matrix(const Vec3& turn);

/// At most half a turn. Exactly half can go either way, and rounding does not choose which.
Vec3 rotation_vector(const Mat3& rotation);

/// Takes the first velocity of a point on a helix that turns by `turn` to its whole displacement.
/// This is the left Jacobian of SO(3).
Mat3 helix_chord(const Vec3& turn);

/// The least rotation that takes one unit vector to another.
Mat3 rotation_between(const Vec3& from, const Vec3& to);

/// The rotation that is nearest to `matrix`.
Mat3 nearest_rotation(const Mat3& matrix);

/// The rotation that best takes each of `from` to its `to`; the least where several do. If there is
/// a `normal`, a mirror image in its plane is not taken for half a turn out of that plane.
Mat3 best_rotation(const Points& from, const Points& to, const std::optional<Vec3>& normal);

/// best_rotation() is the rotation nearest to this.
Mat3 rotation_moments(const Points& from, const Points& to, const std::optional<Vec3>& normal);

}  // namespace rbfmesh
