// One triangle or tetrahedron.
#pragma once

#include <algorithm>
#include <array>

#include "Core/support/types.h"

namespace rbfmesh {

/// The corners of a tetrahedron, or those of a triangle and kNone.
using Simplex = std::array<Index, 4>;

inline int corner_count(const Simplex& simplex) { return simplex[3] == kNone ? 3 : 4; }
inline Span<Index> corners_of(const Simplex& simplex) {
  return {simplex.data(), static_cast<std::size_t>(corner_count(simplex))};
}
inline bool has_corner(const Simplex& s, Index point) {
  return s[0] == point || s[1] == point || s[2] == point || s[3] == point;
}
Simplex make_simplex(Span<Index> corners);

/// The same simplex with the same orientation, starting at one of its corners.
Simplex starting_at(const Simplex& simplex, Index first);

/// Twice the area about `normal`, or six times the volume.
double determinant(const Points& positions, const Simplex& simplex, const Vec3& normal);

/// A measure of quality, clamped to [0, 1]. Also turns 0 / 0 into 0.
inline double in_unit_range(double value) { return value > 0 ? std::min(value, 1.0) : 0; }

/// The paper's Q: 2 r / R for a triangle and 3 r / R for a tetrahedron, with r the inradius and R
/// the circumradius. It is 1 for a regular cell, and cannot see that a cell is inverted.
double radius_ratio(const Points& points, Span<Index> simplex);

}  // namespace rbfmesh
