// One segment or triangle of a search tree, and where it meets a point, a ray or a segment.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <utility>

#include "Core/support/types.h"

namespace rbfmesh::facet_tree {

/// Seen from outside, a triangle runs anticlockwise; a segment has the inside on its left.
struct Facet {
  std::array<Vec3, 3> corners;  // a segment repeats its second
  Index simplex;
  bool is_segment;

  Eigen::AlignedBox3d box() const {
    return {corners[0].cwiseMin(corners[1]).cwiseMin(corners[2]),
            corners[0].cwiseMax(corners[1]).cwiseMax(corners[2])};
  }

  /// The least and greatest of direction . (x - from) on it.
  std::pair<double, double> range(const Vec3& direction, const Vec3& from) const {
    const double a = direction.dot(corners[0] - from), b = direction.dot(corners[1] - from),
                 c = direction.dot(corners[2] - from);
    return {std::min(a, std::min(b, c)), std::max(a, std::max(b, c))};
  }

  /// Its height over its shortest edge, along which it tapers evenly to a point; or, if it leans
  /// far from that, its longest edge.
  Vec3 length() const;

  Vec3 nearest_to(const Vec3& query) const;

  /// +1 if the ray from `query` along `axis`, or against it, leaves through it; -1 if it enters.
  /// No ray slips between two facets.
  int passage(const Vec3& query, int axis, bool forward) const;

  /// The same for the way from one point to another, which must pass clear of its rim.
  int passage(const Vec3& from, const Vec3& to) const;
};

inline Facet facet_of(const Points& points, const Lists& simplices, Index simplex) {
  const Span<Index> ids = simplices[simplex];
  return {{points[ids[0]], points[ids[1]], points[ids[ids.size() - 1]]}, simplex, ids.size() == 2};
}

/// Orthonormal rows: along the facets' lengths, across them, and normal to the facets.
Eigen::Matrix3d mean_axes(Span<Facet> facets);

}  // namespace rbfmesh::facet_tree
