// Nearest points.
#ifndef RBFMesh_PointLocator_h
#define RBFMesh_PointLocator_h

#include <memory>

#include "Core/support/types.h"

namespace rbfmesh::filters {

/// A k-d tree. Threads may query it at once.
class PointLocator {
 public:
  explicit PointLocator(Points points);
  ~PointLocator();

  struct Hit {
    Index Point;
    double Distance;
  };
  /// Up to `most` points, nearest first.
  std::vector<Hit> Nearest(const Vec3& query, std::size_t most) const;
  /// The points no further than `radius`, nearest first.
  std::vector<Hit> Within(const Vec3& query, double radius) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> Search;
};

/// For each point, the first that lies at exactly the same place.
std::vector<Index> FirstAtSamePlace(const Points& points);

/// The greatest coordinate, by magnitude, which sets the size of rounding errors.
double ReachOf(const Points& points);

}  // namespace rbfmesh::filters

#endif
