// Stage 4, and the flips that may follow it.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/stages/smooth.h"

namespace rbfmesh {

/// Untangles and then lifts the worst cells. Records each of the two that changes the mesh, and
/// makes the last the one to go on with. Collective.
[[deprecated]] void optimize(const Domain& domain, const Constraints& constraints,
                             Reference reference, double good_shape, History& history,
                             Smoothed& state);

/// Improves a simplex mesh by flips. Unless optimisation is off, then moves the points to suit the
/// new cells where those are still inverted or regular cells are wanted. Serial jobs only.
[[deprecated]] void flip(const Domain& domain, const Constraints& constraints,
                         const AdaptOptions& options, History& history, Smoothed& state);

}  // namespace rbfmesh
