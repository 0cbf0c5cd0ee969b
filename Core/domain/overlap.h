// Finds where a mesh overlaps itself although none of its cells is inverted.
#pragma once

#include "Core/domain/domain.h"

namespace rbfmesh {

/// Collective. The cells at each corner round which they cover more than a full angle or solid
/// angle, as happens when a hole is mirrored and the tangle is then removed. That takes a badly
/// distorted cell, so only the corners of those with a low `shape` are measured. A curved shell,
/// whose angles may add up to anything, has none.
Flags wrapped_cells(const Domain& domain, const Points& points, const std::vector<double>& shape);

}  // namespace rbfmesh
