// Nearest points on a set of segments or triangles.
#pragma once

#include <Eigen/Geometry>
#include <functional>
#include <memory>
#include <optional>

#include "Core/support/types.h"

namespace rbfmesh {

/// A bounding-box tree, whose boxes turn to fit long thin simplices. It copies its input, and
/// threads may query it at once.
class FacetTree {
 public:
  struct Nearest {
    Vec3 point;
    double distance;
    Index simplex;
  };

  /// `simplices` is not empty, and each has two or three points.
  FacetTree(const Points& points, const Lists& simplices);
  /// The same, with each simplex's box wider by its margin.
  FacetTree(const Points& points, const Lists& simplices, const std::vector<double>& margins);

  Nearest nearest(const Vec3& query) const;

  /// The nearest point within `reach` that `accept` agrees to, if any. `accept` sees the nearest
  /// point of each simplex that could be the answer.
  std::optional<Nearest> nearest(const Vec3& query, double reach,
                                 const std::function<bool(const Nearest&)>& accept) const;

  /// The nearest point within `reach` of each query, if any, on this thread. It is quick if each
  /// query is close to the one before.
  std::vector<std::optional<Nearest>> nearest_to_each(Span<Vec3> queries, double reach) const;

  /// The greatest of `floor` and each query's distance to its nearest point. It is quick if that is
  /// `floor`, and if each query is close to the one before.
  double greatest_distance(Span<Vec3> queries, double floor) const;

  /// Whether a ray from `query` crosses the simplices an odd number of times. They must be closed
  /// surfaces, or closed curves in the plane z = 0. No ray slips between two of them.
  bool encloses(const Vec3& query) const;

  /// How many times such a ray, along an axis or against it, leaves through the simplices that
  /// `counts` accepts, less how many times it enters. Seen from outside, a triangle runs
  /// anticlockwise; a segment has the inside on its left.
  int winding_number(const Vec3& query, int axis, bool forward,
                     const std::function<bool(Index)>& counts) const;

  /// Calls `visit` for each simplex whose box meets `box`, and perhaps for others.
  void for_each_near(const Eigen::AlignedBox3d& box, const std::function<void(Index)>& visit) const;

  /// The same, but only for those that reach more than `margin` to both sides of a plane.
  void for_each_across(const Eigen::AlignedBox3d& box, const Vec3& origin, const Vec3& normal,
                       double margin, const std::function<void(Index)>& visit) const;

  double distance_to(Index simplex, const Vec3& query) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace rbfmesh
