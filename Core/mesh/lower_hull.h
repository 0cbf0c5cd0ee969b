// The one place that calls Qhull.
#pragma once

#include "Core/mesh/triangulation.h"

namespace rbfmesh {

/// Lifts each of the `chosen` points, by its first `dimension` coordinates, to its height, and
/// returns the simplices on the underside of their convex hull, in no particular orientation.
/// Coordinates should be of order 1. Points that Qhull cannot tell from the hull are left out.
std::vector<Simplex> lower_hull(const Points& points, const std::vector<double>& heights,
                                const std::vector<Index>& chosen, int dimension);

}  // namespace rbfmesh
