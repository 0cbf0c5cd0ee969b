// The sums of Shepard's interpolant, in vector code chosen at run time.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

constexpr double kOnSite = 1e-200;  // a squared distance

/// See Spread. There is at least one site.
struct ShepardSites {
  Span<Vec3> positions, values;
  Span<double> fades;  ///< One over the square of each one's reach.
  bool on_curve;
};

Vec3 shepard_value(const ShepardSites& sites, const Vec3& at);

}  // namespace rbfmesh
