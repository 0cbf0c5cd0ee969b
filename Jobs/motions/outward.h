// Which way is out of a mesh, at its boundary.
#pragma once

#include "Core/mesh/boundary.h"

namespace rbfmesh::jobs {

/// For each simplex of the boundary, its normal out of the mesh, as long as its area or length. The
/// normal of a 2D mesh's edge lies in the plane of its cell. Collective.
Points outward_areas(const Mesh& mesh, const Boundary& boundary, const Partition& partition = {});

/// For each point of the boundary, the step that takes the facets between the `chosen` points a
/// unit length out of the mesh; zero for a point on none of them.
///
/// It is the unit normal where they are flat, and a mitre of up to four units at a sharp edge. On
/// their rim, it lies in each other facet that they meet at more than `feature_angle` degrees, so
/// that a wing's root stays in its symmetry plane.
Points offset_directions(const Boundary& boundary, const Points& areas, const Flags& chosen,
                         double feature_angle);

}  // namespace rbfmesh::jobs
