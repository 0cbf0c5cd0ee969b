#include "Core/mesh/facet.h"

#include <algorithm>

namespace rbfmesh::facet_tree {
namespace {

Vec3 nearest_on_segment(const Vec3& a, const Vec3& b, const Vec3& query) {
  const Vec3 edge = b - a;
  const double along = edge.dot(query - a), length2 = edge.squaredNorm();
  if (along <= 0) return a;
  if (along >= length2) return b;
  return a + along / length2 * edge;
}

/// Seen along the third axis, whether an edge crosses the ray from `query` along axis `along`.
/// The answer is the same from either end, and an end on the ray counts as below it.
bool crosses(const Vec3& a, const Vec3& b, const Vec3& query, int along, int up) {
  if ((a[up] > query[up]) == (b[up] > query[up])) return false;
  const Vec3 low = (a[up] < b[up] ? a : b) - query, high = (a[up] < b[up] ? b : a) - query;
  return low[along] * high[up] > high[along] * low[up];
}

}  // namespace

Vec3 Facet::length() const {
  const auto& [a, b, c] = corners;
  Vec3 longest = b - a, shortest = longest;
  // The margin makes equal triangles choose alike.
  for (const Vec3& edge : {Vec3(c - b), Vec3(a - c)}) {
    if (edge.squaredNorm() > 1.01 * longest.squaredNorm()) longest = edge;
    if (1.01 * edge.squaredNorm() < shortest.squaredNorm()) shortest = edge;
  }
  if (shortest.isZero(0)) return longest;
  const Vec3 height = longest - longest.dot(shortest) / shortest.squaredNorm() * shortest;
  return 4 * height.squaredNorm() > longest.squaredNorm() ? height : longest;
}

Vec3 Facet::nearest_to(const Vec3& query) const {
  const auto& [a, b, c] = corners;
  if (is_segment) return nearest_on_segment(a, b, query);
  const Vec3 ab = b - a, ac = c - a, offset = query - a, normal = ab.cross(ac);
  const double area2 = normal.squaredNorm();
  // The edges of a needle are a better guide to it than its normal, which is mostly rounding.
  if (area2 > 1e-16 * ab.squaredNorm() * ac.squaredNorm()) {
    const double u = offset.cross(ac).dot(normal), v = ab.cross(offset).dot(normal);
    if (u >= 0 && v >= 0 && u + v <= area2) return a + u / area2 * ab + v / area2 * ac;
  }
  Vec3 best = nearest_on_segment(a, b, query);
  for (const Vec3& other : {nearest_on_segment(b, c, query), nearest_on_segment(c, a, query)}) {
    if ((other - query).squaredNorm() < (best - query).squaredNorm()) best = other;
  }
  return best;
}

int Facet::passage(const Vec3& query, int axis, bool forward) const {
  const Vec3 &a = corners[0], &b = corners[1], &c = corners[2];
  const int way = forward ? 1 : -1;
  if (is_segment) {
    const int up = 1 - axis;
    if ((a[up] > query[up]) == (b[up] > query[up]) || crosses(a, b, query, axis, up) != forward)
      return 0;
    return (b[up] > a[up]) == (axis == 0) ? way : -way;
  }
  const int along = (axis + 1) % 3, up = (axis + 2) % 3;
  const auto surrounds = [&](int k) {
    return std::min(std::max(a[k], std::max(b[k], c[k])) - query[k],
                    query[k] - std::min(a[k], std::min(b[k], c[k])));
  };
  if (std::min(surrounds(along), surrounds(up)) < 0) return 0;
  const auto turn = [&](const Vec3& from, const Vec3& to) {
    return !crosses(from, to, query, along, up) ? 0 : to[up] > from[up] ? 1 : -1;
  };
  const int facing = way * (turn(a, b) + turn(b, c) + turn(c, a));
  if (facing == 0) return 0;
  if (std::min({way * a[axis], way * b[axis], way * c[axis]}) > way * query[axis]) return facing;
  return facing * (b - a).cross(c - a).dot(a - query) > 0 ? facing : 0;
}

int Facet::passage(const Vec3& from, const Vec3& to) const {
  const Vec3 &a = corners[0], &b = corners[1], &c = corners[2];
  const Vec3 normal = (b - a).cross(is_segment ? Vec3::UnitZ() : Vec3(c - a));
  const bool ends_outside = normal.dot(to - a) > 0;
  if ((normal.dot(from - a) > 0) == ends_outside) return 0;
  const Vec3 way = to - from;
  const auto is_left = [&](const Vec3& u, const Vec3& v) { return way.dot(u.cross(v)) > 0; };
  const Vec3 u = a - from, v = b - from, w = c - from;
  const bool is_through = is_segment
                              ? is_left(u, Vec3::UnitZ()) != is_left(v, Vec3::UnitZ())
                              : is_left(u, v) == is_left(v, w) && is_left(v, w) == is_left(w, u);
  return !is_through ? 0 : ends_outside ? 1 : -1;
}

Eigen::Matrix3d mean_axes(Span<Facet> facets) {
  const auto add = [](Vec3& sum, const Vec3& term) { sum += sum.dot(term) < 0 ? -term : term; };
  Vec3 along = Vec3::Zero(), normal = Vec3::Zero();
  for (const Facet& facet : facets) {
    const auto& [a, b, c] = facet.corners;
    add(along, facet.length());
    add(normal, (b - a).cross(facet.is_segment ? Vec3::UnitZ() : Vec3(c - a)));
  }
  along = along.squaredNorm() > 0 ? along.stableNormalized() : Vec3::UnitX();
  Vec3 across = normal.stableNormalized().cross(along);
  across = across.norm() > 0.1 ? across.normalized() : along.unitOrthogonal();
  Eigen::Matrix3d axes;
  axes << along.transpose(), across.transpose(), along.cross(across).transpose();
  return axes;
}

}  // namespace rbfmesh::facet_tree
