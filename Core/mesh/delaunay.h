// Delaunay retessellation of a moved simplex mesh, as in lines 15 and 33 of the paper's
// Algorithm 1.
#pragma once

#include "Core/mesh/boundary.h"

namespace rbfmesh {

/// The Delaunay triangles or tetrahedra on the points that `mesh` uses, at `positions`, that lie
/// inside its boundary there, so that holes and concavities stay open. `boundary` is the mesh's.
/// Tetrahedra come out with positive volume, and triangles anticlockwise about `normal`, the normal
/// of their plane. Throws InvalidInput if the points span no area or volume.
Lists delaunay_cells(const Mesh& mesh, const Boundary& boundary, const Points& positions,
                     const Vec3& normal);

}  // namespace rbfmesh
