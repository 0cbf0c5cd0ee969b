// Laplace smoothing, which the paper compares its own with.
#pragma once

#include "Core/domain/constraints.h"

namespace rbfmesh {

/// Moves each Role::Free point to the mean of its neighbours, all at once.
Points laplace_step(const Connectivity& cells, const std::vector<Role>& roles,
                    const Points& points);

}  // namespace rbfmesh
