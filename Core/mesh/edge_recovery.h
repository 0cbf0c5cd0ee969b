// Makes given segments edges of a planar triangulation, after Sloan, "A fast algorithm for
// generating constrained Delaunay triangulations".
#pragma once

#include "Core/mesh/triangulation.h"

namespace rbfmesh {

/// Flips edges of anticlockwise triangles in z = 0 until each segment is one, and then until the
/// new edges are Delaunay. A segment that runs through a point or crosses an earlier one is left
/// out.
void recover_edges(Triangulation& triangles, const Points& points, const Lists& segments);

}  // namespace rbfmesh
