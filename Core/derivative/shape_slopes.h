// How the shapes of some cells change with the points.
#pragma once

#include "Core/domain/domain.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// From the points to a number for each cell: its Domain::ratios_at() if it is `chosen`, or else 0.
/// `stretch_weight` is that of EnergyModel.
Couplings shape_slopes(const Domain& domain, const Points& points, Reference reference,
                       const Flags& chosen, double stretch_weight = 1);

}  // namespace rbfmesh
