// Untangles a mesh that no local change can, by following the motion from rest.
#pragma once

#include "Core/optimizer/newton.h"
#include "Core/optimizer/problem.h"

namespace rbfmesh {

/// Carries the mesh along a MotionPath, so that it winds as its boundary does. Empty if it ends
/// tangled, and for a mesh of 2D cells that leaves its plane. `tangle` is how many cells the
/// interpolant inverts. Collective.
std::optional<Points> step_along_motion(const Problem& problem, const std::vector<double>& spacings,
                                        std::int64_t tangle, const Budget& budget);

}  // namespace rbfmesh
