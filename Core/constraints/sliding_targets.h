// Given points that need only be somewhere on a surface.
#pragma once

#include "Core/mesh/partition.h"
#include "Core/surfaces/slip_surface.h"

namespace rbfmesh {

/// Each starts at its target and keeps that target's distance from its surface. The interpolant
/// passes through those on curved surfaces, and carries those on flat ones. The optimiser slides
/// both. A point that must match another, or is part of a rigid body, stays at its target; parts in
/// contact may slide along each other. The same on
/// every rank.
struct SlidingTargets {
  std::vector<SlipSurface> surfaces;
  std::vector<std::pair<PointKey, Index>> points;  ///< Each with its surface.
};

}  // namespace rbfmesh
