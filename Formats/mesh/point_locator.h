// Nearest points.
#pragma once

#include <memory>

#include "Core/support/types.h"

namespace rbfmesh::formats {

/// A k-d tree. Threads may query it at once.
class PointLocator {
 public:
  explicit PointLocator(Points points);
  ~PointLocator();

  struct Hit {
    Index point;
    double distance;
  };
  /// Up to `most` points, nearest first.
  std::vector<Hit> nearest(const Vec3& query, std::size_t most) const;
  /// The points no further than `radius`, nearest first.
  std::vector<Hit> within(const Vec3& query, double radius) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

/// For each point, the first that lies at exactly the same place.
std::vector<Index> first_at_same_place(const Points& points);

/// The greatest coordinate, by magnitude, which sets the size of rounding errors.
double reach_of(const Points& points);

}  // namespace rbfmesh::formats
