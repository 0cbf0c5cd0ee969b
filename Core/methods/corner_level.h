// The optimiser's level between the coarse and the fine, for cells of order 2 and more.
//
// What a motion does to such cells is mostly done to their corners, which are an eighth of the
// nodes. So the straight cells on those are optimised, and the other nodes are carried along. That
// leaves to the fine level only the few cells that are about as poor as the worst of those.
#pragma once

#include "Core/methods/recorder.h"
#include "Core/optimizer/newton.h"
#include "Core/optimizer/problem.h"

namespace rbfmesh {

/// Collective. Moves `now` on, updates `rated`, which is that of `now`, and lowers the problem's
/// `most_goal`. It changes nothing if a shape was asked for, if the straight cells cannot be made
/// valid, or if it would invert more curved ones. It has no derivative.
void optimize_corners(Problem& problem, Recorder& recorder, Snapshot& now, Rated& rated,
                      const Budget& budget);

}  // namespace rbfmesh
