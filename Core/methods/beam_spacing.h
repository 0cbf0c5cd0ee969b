// Keeps beam elements from collapsing or folding.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// Where `positions` crush some segments of a frame far more than others, or fold them, moves its
/// free points towards the placement that strains it evenly: its best rigid motion, plus the
/// harmonic interpolant along the beams of what that leaves at the held points. The onset is
/// smooth.
void space_beams(const Lists& beams, const Points& rest, const Flags& is_held, Points& positions);

}  // namespace rbfmesh
