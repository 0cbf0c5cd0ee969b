// Brings a mesh within its solver's limits, in rounds of the limit pass.
//
// Each round is held near the last one's mesh and frees only the points round what is still past a
// limit, the first round the fewest. So the mesh moves no more than it must. Where a round would
// make it worse, the points are put back.
#pragma once

#include "Core/methods/limit_pass.h"

namespace rbfmesh {

/// Collective. Records each round, and puts the last in the place of `now`. Warns if there is no
/// limit to aim at.
void improve(const Problem& problem, Recorder& recorder, Snapshot& now, const Budget& budget,
             AdaptResult& result);

/// Collective. Whether a certified mesh is inverted, or has come to fail a test that improve() aims
/// at.
bool improving_would_help(const Domain& domain, const Snapshot& mesh);

}  // namespace rbfmesh
