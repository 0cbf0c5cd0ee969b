// The points that an interpolant must pass through, and choices of subsets of them.
//
// Every choice walks the sites in their given order and compares only ratios of distances, so it
// does not depend on units or on a rigid motion.
#pragma once

#include <functional>

#include "Core/rbf/point_search.h"
#include "Core/support/select.h"

namespace rbfmesh {

struct Sites {
  Points points;
  std::vector<double> spacing;    ///< The distance to the farthest neighbour in the mesh.
  std::vector<double> thickness;  ///< The distance to the nearest.

  Index size() const { return count(points); }
  bool operator==(const Sites& other) const {
    return points == other.points && spacing == other.spacing && thickness == other.thickness;
  }
};

/// 0, 1, ..., size - 1.
std::vector<Index> all_indices(Index size);

/// Twice the greatest distance of a point from the mean.
double diameter(const Points& points);

/// An order that does not depend on how the points are numbered: farthest from `centre` first.
std::vector<Index> canonical_order(const Points& points, const Vec3& centre);

/// The paper's random subset: round(fraction * size) of `candidates`, at least one, in their order.
std::vector<Index> random_subset(const std::vector<Index>& candidates, double fraction,
                                 std::uint32_t seed);

/// Each candidate that is at least radius(j) from every candidate j chosen before it.
std::vector<Index> separated_subset(const PointTree& sites, const std::vector<Index>& candidates,
                                    const std::function<double(Index)>& radius);

/// Candidates at least `spacing` apart, or as much farther as makes them no more than `most`.
std::vector<Index> spread_subset(const PointTree& sites, const std::vector<Index>& candidates,
                                 double spacing, Index most);

/// About `most` sites or fewer, the same number of cells apart everywhere, so that a small body in
/// a large domain gets its share; never farther apart than `widest`. Those in `first` are
/// preferred.
std::vector<Index> graded_subset(const PointTree& tree, const std::vector<double>& spacing,
                                 const std::vector<Index>& first, double widest, Index most);

/// `first`, then the other indices below `size`.
std::vector<Index> starting_with(const std::vector<Index>& first, Index size);

}  // namespace rbfmesh
