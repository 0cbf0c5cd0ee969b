// Stage 4b: improves the worst cells.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/optimize/workspace.h"

namespace rbfmesh {

/// Minimises a rising power of the distortion round the worst cells, and widens the region for as
/// long as that pays and they are below `good_shape`. Points of invalid cells stay. Neither the
/// worst cell nor the number of invalid cells gets worse. Collective.
[[deprecated]] Standing lift(const Workspace& workspace, Standing start, double good_shape);

}  // namespace rbfmesh
