// A line of segments, with places on it by their distance along it.
#pragma once

#include "Core/mesh/facet_tree.h"

namespace rbfmesh {

struct Chain {
  struct Place {
    Vec3 point;
    Index segment;
  };

  Chain(Points along, std::vector<Index> of_segments, bool closed);

  Index size() const { return count(items); }
  double length() const { return distances.back(); }
  /// A closed one goes round, and an open one stops at its ends.
  Place at(double distance) const;
  double distance_of(Index segment, const Vec3& point) const {
    return distances[segment] + (point - points[segment]).norm();
  }
  Vec3 direction(Index segment) const {
    return (points[segment + 1] - points[segment]).normalized();
  }
  /// The angle from the segment before to this one; 0 at the start of an open chain.
  double turn(Index segment) const;
  /// About how far its segments lie from the smooth curve that they stand for.
  double sag() const;
  double sag(Index segment) const;
  Vec3 centre() const;
  Lists segments() const;
  Chain reversed() const;

  Points points;                  ///< A closed one repeats its first.
  std::vector<Index> items;       ///< For each segment, what it was made from.
  std::vector<double> distances;  ///< For each point.
  bool is_closed;
};

/// Joins segments end to end, except where more than two meet. Each has an item.
std::vector<Chain> trace_chains(const Points& points, const Lists& segments,
                                const std::vector<Index>& items);

}  // namespace rbfmesh
