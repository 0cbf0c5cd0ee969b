// How far from the poor cells points may move.
//
// Each cell below the good shape reaches some cells out, the more the poorer it is. Towards the end
// of that reach a spring grows without bound, and beyond it points stay. So the work is local, and
// yet no point's freedom comes with a jump. A fold of the input reaches a few times its own depth.
#pragma once

#include "Core/constraints/placement.h"

namespace rbfmesh {

/// Collective. For each point its spring, infinite if it stays. `lengths` has the size of the cells
/// at each point, at rest.
std::vector<double> reach_springs(const Domain& domain, const Placement& placement,
                                  const MeanRatios& shapes, double good,
                                  const std::vector<double>& lengths);

}  // namespace rbfmesh
