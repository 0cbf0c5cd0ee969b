// How far the target lies from the facets that were put on it.
#pragma once

#include "Core/constraints/facets.h"
#include "Core/curving/deviation.h"

namespace rbfmesh {

/// From `point` to a facet, which is followed between its nodes. `near` is on its `simplex`. Only
/// the rank that has the facet's cell can tell, and the others give 0.
double distance_to_facet(const PlacedFacets& facets, Index facet, Span<Index> simplex,
                         const Vec3& point, const FacetTree::Nearest& near);

/// Sets `from_target` and the figures of what is unfitted. That also counts in the other distances,
/// unless it lies beyond a cut plane or a wall at which the fitted facets end. `mesh` has the
/// wall's cells, and `positions` its points. Collective.
void measure_from_target(const Mesh& mesh, const Wall& wall, const Target& target,
                         const Coverage& coverage, const Points& positions,
                         const Partition& partition, Deviation& deviation);

}  // namespace rbfmesh
