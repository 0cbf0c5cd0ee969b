// The true faces and edges that the simplices of a Surface stand for.
#pragma once

#include "Core/surfaces/slip_surface.h"

namespace rbfmesh {

/// Each slides a point on to itself from any home near it. A flat one passes through its simplices.
struct ExactShape {
  std::vector<SlipSurface> faces;  ///< By the labels in Surface::faces.
  std::vector<SlipSurface> edges;  ///< None for a planar curve, whose faces are curves.
  Lists segments;                  ///< Along the edges, between points of the Surface.
  std::vector<Index> edge_of;      ///< For each segment.
};

/// The same surface in other units.
SlipSurface scaled(const SlipSurface& surface, double factor);

/// Several smooth pieces as one surface or curve. A point takes the piece of its nearest simplex,
/// on its own side of a thin body. `piece_of` has a place in `pieces` for each simplex. The
/// triangles of a surface have their `normals`; a curve has none.
SlipSurface piecewise_surface(const Points& points, const Lists& simplices, Points normals,
                              std::vector<Index> piece_of, std::vector<SlipSurface> pieces);

}  // namespace rbfmesh
