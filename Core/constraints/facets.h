// The geometry of the boundary's facets at rest.
#pragma once

#include "Core/domain/domain.h"
#include "Core/mesh/barycentric.h"
#include "Core/mesh/precision.h"
#include "Core/surfaces/slip_surface.h"

namespace rbfmesh {

struct FacetShape {
  Vec3 centre;
  Vec3 normal;           ///< A unit vector out of the mesh; zero if the facet or its cell is flat.
  double area;           ///< Of an edge, its length.
  double diameter;       ///< The greatest distance between two corners.
  double twist;          ///< How far a node lies from the facet's mean plane.
  double height;         ///< The least distance from a corner to one of its cell's other corners.
  Index behind = kNone;  ///< One of those other corners, if any is on the boundary.
};

/// Collective. One for each facet of the whole boundary.
std::vector<FacetShape> facet_shapes(const Domain& domain);

/// How far a length may be off near `point`, among points with that rounding_of().
inline double rounding_near(const Vec3& point, double rounding) {
  return std::min(2e-7 * point.norm(), rounding);
}

/// Some of the boundary's simplices, with the facet of each.
struct SimplexSet {
  Lists simplices;
  std::vector<Index> facets;
};

/// Those of the facets that are `chosen`.
SimplexSet simplices_of(const Boundary& boundary, const Flags& chosen);

/// Boundary points with weights that add up to 1.
using Weights = std::vector<std::pair<Index, double>>;

/// Less those that are zero but for rounding: a point on an edge has nothing to do with the other
/// nodes.
Weights without_traces(Weights weights);

/// The shape functions of a facet at its point nearest to `at`, which is near its `simplex`. The
/// facet's cell must be on this rank.
Weights facet_weights(const Domain& domain, Index facet, Span<Index> simplex, const Vec3& at);

/// Some sides of a mesh's cells, with a position for each of their points.
struct PlacedFacets {
  const Mesh& mesh;
  const Boundary& boundary;
  const Points& points;
};
Weights facet_weights(const PlacedFacets& facets, Index facet, Span<Index> simplex, const Vec3& at);

/// Collective. For the edges of the simplices of all facets of higher order.
Bulges edge_bulges(const Domain& domain);

}  // namespace rbfmesh
