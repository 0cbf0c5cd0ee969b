#include "Core/mesh/simplex.h"

#include <Eigen/Geometry>
#include <algorithm>

namespace rbfmesh {

Simplex make_simplex(Span<Index> corners) {
  return {corners[0], corners[1], corners[2], corners.size() == 4 ? corners[3] : kNone};
}

Simplex starting_at(const Simplex& simplex, Index first) {
  const std::size_t k = std::find(simplex.begin(), simplex.end(), first) - simplex.begin();
  if (corner_count(simplex) == 3) {
    return {simplex[k], simplex[(k + 1) % 3], simplex[(k + 2) % 3], kNone};
  }
  return {simplex[k], simplex[k ^ 1U], simplex[k ^ 2U], simplex[k ^ 3U]};
}

double determinant(const Points& positions, const Simplex& simplex, const Vec3& normal) {
  const Vec3& origin = positions[simplex[0]];
  const Vec3 base = (positions[simplex[1]] - origin).cross(positions[simplex[2]] - origin);
  return corner_count(simplex) == 3 ? base.dot(normal) : base.dot(positions[simplex[3]] - origin);
}

double radius_ratio(const Points& points, Span<Index> simplex) {
  const Vec3 a = points[simplex[1]] - points[simplex[0]],
             b = points[simplex[2]] - points[simplex[0]];
  if (simplex.size() == 3) {
    const double la = a.norm(), lb = b.norm(), lc = (a - b).norm();
    return in_unit_range(4 * a.cross(b).squaredNorm() / (la * lb * lc * (la + lb + lc)));
  }
  // r = 3 V / surface, and R = |a^2 b x c + b^2 c x a + c^2 a x b| / 12 V.
  const Vec3 c = points[simplex[3]] - points[simplex[0]];
  const Vec3 bc = b.cross(c), ca = c.cross(a), ab = a.cross(b);
  const double surface = bc.norm() + ca.norm() + ab.norm() + (bc + ca + ab).norm();
  const double reach = (a.squaredNorm() * bc + b.squaredNorm() * ca + c.squaredNorm() * ab).norm();
  return in_unit_range(6 * (a.dot(bc) / surface) * (a.dot(bc) / reach));
}

}  // namespace rbfmesh
