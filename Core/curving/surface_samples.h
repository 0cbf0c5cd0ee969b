// Points spread evenly over a surface or a curve.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

struct SurfaceSamples {
  Points points;       ///< Each stands for an equal share of `measure`.
  double measure = 0;  ///< The area of the triangles, or the length of the segments.
};

/// About `size` points on the simplices, or none if they have no extent. They do not depend on the
/// order of the simplices.
SurfaceSamples sample_evenly(const Points& points, const Lists& simplices, Index size);

}  // namespace rbfmesh
