// Stage 4a: removes inverted cells.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/optimize/workspace.h"

namespace rbfmesh {

/// Minimises the regularised energy of distortion.h with a shrinking epsilon, first close to the
/// invalid cells and then ever farther out. The work is bounded by a multiple of the mesh's size.
///
/// Returns the try with the fewest invalid cells. If some are left, its worst cell is no worse than
/// that of `start`. Collective.
[[deprecated]] Standing untangle(const Workspace& workspace, const Standing& start);

}  // namespace rbfmesh
