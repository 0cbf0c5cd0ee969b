// The shape that the targets alone dictate.
//
// All nodes of a sample at a sharp edge of the boundary may be held, so no optimiser can improve
// it. If the motion distorts a whole line of those, as when a block is twisted, the distortion is
// what was asked for, and minimising over the whole mesh would cost much and leave the worst cell
// as it is.
#pragma once

#include "Core/constraints/constraint_map.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// `good_shape`, or the worst mean ratio of such a sample if that is lower. So that a few slivers
/// do not count, it falls short by at most twice what a line's worth of cells do, which is half the
/// square root of the boundary's facets; and by at most a quarter. It is continuous in `points`.
/// Collective.
double attainable_shape(const Domain& domain, const ConstraintMap& map, const Points& points,
                        double good_shape);

/// Its gradient by `points`, in a job on one rank.
Couplings attainable_shape_slopes(const Domain& domain, const ConstraintMap& map,
                                  const Points& points, double good_shape);

}  // namespace rbfmesh
