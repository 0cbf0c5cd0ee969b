// Delaunay flips after the Robust method.
#pragma once

#include "Core/methods/recorder.h"

namespace rbfmesh {

/// The normal of a planar mesh, or z for a volume mesh. Throws InvalidInput for a shell.
Vec3 delaunay_normal(const Domain& domain, const Orientation& orientation);

/// Improves a simplex mesh by flips, and records it. False if none helps. Serial jobs only.
bool flip_cells(const Domain& domain, const std::vector<PointRole>& roles, Recorder& recorder,
                Snapshot& now);

}  // namespace rbfmesh
