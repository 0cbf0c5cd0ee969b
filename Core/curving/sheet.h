// A surface of flat facets, or a planar curve of segments, and where its facets meet.
#pragma once

#include <array>

#include "Core/quality/majority.h"

namespace rbfmesh {

/// An edge of a surface, or a point of a curve; then `a` and `b` are the same.
struct Hinge {
  Index a;
  Index b;
  /// The second is kNone on a border. Where more than two meet, each has a border of its own.
  std::array<Index, 2> facets;
  int edge;      ///< `a` is this corner of the first facet, and `b` the next.
  bool opposed;  ///< Whether the two facets are numbered to face opposite ways.
};

/// The shape of a sheet at one of its points.
struct Tip {
  Vec3 normal = Vec3::Zero();  ///< The mean of the facets' normals, weighted by their angles.
  double angle = 0;            ///< The sum of those angles: a full turn where a surface is smooth.
};

struct Sheet {
  Sheet() = default;
  /// Segments lie in a plane with normal `plane_normal`, and face to the right of their direction.
  Sheet(Points sheet_points, Lists facet_corners, const Vec3& plane_normal);

  Points points;
  Lists corners;              ///< For each facet, in order.
  Points normals;             ///< For each facet; zero if it has no area.
  std::vector<double> areas;  ///< For each facet; a segment's is its length.
  std::vector<double> sizes;  ///< For each facet, its longest edge.
  std::vector<Hinge> hinges;

  Index facet_count() const { return corners.size(); }
  bool is_curve() const { return corners[0].size() == 2; }
  Vec3 centre(Index facet) const;
  /// A facet's extent across its longest edge; a segment's is its length.
  double width(Index facet) const;
  /// For each point, over the facets that are `chosen`; over all if that is empty.
  std::vector<Tip> tips(const Flags& chosen = {}) const;
};

/// Turns the normals to agree with their neighbours', and returns the parts that hinges connect.
SignGroups orient_parts(Sheet& sheet);

}  // namespace rbfmesh
