// Finding sites near points.
#pragma once

#include <memory>

#include "Core/rbf/kernels.h"

namespace rbfmesh {

/// A k-d tree over a copy of some points. Threads may query it at once.
class PointTree {
 public:
  explicit PointTree(Points points);

  const Points& points() const;
  /// Sets `found` to the points closer than `radius` to `centre`, in no particular order.
  void within(const Vec3& centre, double radius, std::vector<Index>& found) const;
  /// Sets `found` to the `most` nearest points, or all that there are; the nearest first.
  void nearest(const Vec3& from, int most, std::vector<Index>& found) const;
  /// Whether within() would find any.
  bool any_within(const Vec3& centre, double radius) const;
  /// The distance to the nearest point at another place, or `most` if that is less.
  double gap(const Vec3& from, double most) const;
  /// The distance to the nearest point; infinite if there are none.
  double distance(const Vec3& from) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

/// Splits points into small groups of near neighbours, each of which can share one search.
Lists nearby_groups(const Points& points);

/// For each point, the distance to the nearest site. `groups` need only be roughly compact.
std::vector<double> nearest_distances(const PointTree& sites, const Points& points,
                                      const Lists& groups);

/// For each of `groups`, in increasing order, the centres that may lie within `support` of it.
Lists centres_in_reach(const PointTree& centres, double support, const Points& points,
                       const Lists& groups);

/// Adds the sum of Wendland kernels of radius `support`, with one weight for each centre, to
/// `sums`. `reach` is centres_in_reach() of the same arguments.
void add_compact_sums(const Points& centres, const Points& weights, double support,
                      const Points& points, const Lists& groups, const Lists& reach, Points& sums);

/// The transpose of add_compact_sums(): for each centre, the sum over points of `weights`.
Points compact_sums_transposed(const Points& centres, double support, const Points& points,
                               const Lists& groups, const Lists& reach, const Points& weights);

}  // namespace rbfmesh
