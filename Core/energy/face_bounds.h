// Bounds on the measures of finite volumes.
#pragma once

#include "Core/energy/cell_bounds.h"

namespace rbfmesh {

/// Faces of periodic sides have none. Keeps a reference to `domain`.
std::unique_ptr<CellBounds> face_bounds(const Domain& domain, Purpose purpose);

}  // namespace rbfmesh
