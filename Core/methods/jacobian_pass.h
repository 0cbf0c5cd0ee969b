// Raises the least scaled Jacobian of curved cells.
//
// The distortion keeps a cell's shape, but does not mind how much its Jacobian varies. Round a
// fillet that is smaller than the cells, that is what the solver's accuracy depends on. Each round
// is a LimitPass whose bound is a little above the worst cell, so that only a few take part.
#pragma once

#include "Core/methods/limit_pass.h"

namespace rbfmesh {

/// Collective. Records its rounds, and puts the last in the place of `now`, which has no inverted
/// cell.
void raise_least_jacobian(const Problem& problem, const ShapeError& shape_error, Recorder& recorder,
                          Snapshot& now, const Budget& budget);

}  // namespace rbfmesh
