// Finds the faces of a mesh's boundary that pass through the mesh, in near-linear time.
#pragma once

#include "Core/mesh/boundary.h"
#include "Core/quality/baseline.h"
#include "Core/quality/inspection.h"

namespace rbfmesh {

/// For a volume or planar mesh with no inverted cell; a curved shell has no inside, and so none.
/// `rest` and `now` are its orientation at its own points and at `positions`. Collective.
///
/// Faces that touch do not overlap. Those of two patches that lie against each other at rest stand
/// for one surface, and may cross by as much as their chords sag. With Baseline::Rest, overset
/// grids are not tested against other bodies, and any other overlap that is there at rest counts
/// only where it has spread, or doubled its depth.
Overlap find_overlap(const Mesh& mesh, const Boundary& boundary, const Partition& partition,
                     const Orientation& rest, const Points& positions, const Orientation& now,
                     Baseline baseline);

}  // namespace rbfmesh
