// The connected parts of a surface or a curve.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// The simplices that are `chosen`.
Lists simplices_among(const Lists& simplices, Span<Index> chosen);

/// The numbers of the simplices of each part. Sets `body_of` to the part of each simplex.
Lists bodies_of(const Points& points, const Lists& simplices, std::vector<Index>& body_of);
/// The simplices of each.
std::vector<Lists> connected_parts(const Points& points, const Lists& simplices);

/// Whether each edge of the triangles, or each end of the segments, is met an even number of times.
bool is_closed(const Lists& simplices);

/// The centre and the root mean square radius of some simplices.
struct Extent {
  Extent(const Points& points, const Lists& simplices);

  double distance(const Extent& other) const {
    return (centre - other.centre).norm() + 2 * std::abs(radius - other.radius);
  }

  Vec3 centre = Vec3::Zero();
  double radius = 0;
};

}  // namespace rbfmesh
