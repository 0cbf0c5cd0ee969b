// Stage 2: the loop of the paper's Algorithm 1.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/stages/history.h"
#include "Core/stages/interpolation.h"

namespace rbfmesh {

struct Smoothed {
  Step step;            ///< The iterate to go on with.
  int iteration;        ///< Where the history has it.
  double update_scale;  ///< delta; 0 if no step would help.
};

/// Records the unsmoothed mesh and each iteration. Collective.
///
/// The paper's method stops once the norm of the quality falls below its best. The robust method
/// keeps a step only if it raises that norm and harms neither the worst cell nor a boundary layer.
/// `retessellate` asks for Delaunay cells at each iteration.
[[deprecated]] Smoothed smooth(const Domain& domain, const Constraints& constraints,
                               const Interpolation& map, const AdaptOptions& options,
                               bool retessellate, History& history);

}  // namespace rbfmesh
