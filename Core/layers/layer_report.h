// What has become of a wall's layers.
#pragma once

#include "Core/adapt_result.h"
#include "Core/layers/wall_lines.h"

namespace rbfmesh {

/// Sets the `layers` and `roles` of a result that has its points, and warns of first heights that
/// are not those of `wall`.
void report_layers(const Domain& domain, const FirstHeights& wall, const AdaptOptions& options,
                   const std::vector<WallLine>& lines, AdaptResult& result);

}  // namespace rbfmesh
