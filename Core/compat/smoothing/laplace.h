// Laplace smoothing, which the paper compares its own with.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/domain/constraints.h"

namespace rbfmesh {

/// Moves each Role::Free point to the mean of its neighbours, all at once.
[[deprecated]] Points laplace_step(const Connectivity& cells, const std::vector<Role>& roles,
                                   const Points& points);

}  // namespace rbfmesh
