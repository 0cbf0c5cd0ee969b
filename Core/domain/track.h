// A curve or surface that points slide along.
#pragma once

#include <optional>

#include "Core/mesh/facet_tree.h"

namespace rbfmesh {

/// A track has no end, so that a patch may grow. A curved one is its facets, and goes on beyond its
/// border along their tangents.
class Track {
 public:
  struct Foot {
    Vec3 point;
    Eigen::Matrix3d tangent;  ///< Projects a vector on the track there.
  };

  /// `simplices` is not empty, and holds segments or triangles.
  Track(const Points& points, const Lists& simplices);

  bool is_flat() const { return !tree_; }
  /// How far a point may seem to be from the track through rounding alone.
  double tolerance() const { return tolerance_; }
  /// Where a point that started at `home` on the track gets to when it heads for `wanted`.
  Foot slide(const Vec3& home, const Vec3& wanted) const;

 private:
  std::optional<FacetTree> tree_;
  std::optional<FacetTree> border_;
  std::vector<Eigen::Matrix3d> tangents_;  // one, or one for each simplex
  double tolerance_;
};

}  // namespace rbfmesh
