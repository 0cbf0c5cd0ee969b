// Limits what the other cells pay for the worst.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/optimize/workspace.h"

namespace rbfmesh {

/// Collective. The mean shape of the cells that have an area or volume.
[[deprecated]] double mean_shape(const Workspace& workspace, const Standing& standing);

/// How far a mesh's mean shape may fall: to `least_mean`, or further for as long as some cell's
/// shape is below `poor`.
struct Allowance {
  double least_mean, poor;
};

/// Collective. About the last position on the way from `start` to `lifted` that is allowed.
[[deprecated]] Standing spare_mean(const Workspace& workspace, const Standing& start,
                                   Standing lifted, const Allowance& allowance);

}  // namespace rbfmesh
