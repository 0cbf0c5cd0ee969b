// What the targets have done to the boundary that was not given.
#pragma once

#include "Core/constraints/constraint_map.h"

namespace rbfmesh {

/// Warnings of walls that have changed shape unasked, of sides that no longer match and of rigid
/// bodies that are strained. `positions` has one for each anchor.
std::vector<std::string> constraint_warnings(const ConstraintMap& map, const Points& positions);

}  // namespace rbfmesh
