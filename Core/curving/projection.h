// Puts the nodes of the boundary on the target: corners, then edges, then the insides of facets.
#pragma once

#include "Core/curving/coverage.h"

namespace rbfmesh {

struct SlidingTargets;

struct Projection {
  Points positions;  ///< For each point of the wall.
  Flags on_target;   ///< For each; the others are where they were.
  /// The nodes that may slide on an exact face or edge; null if there are none.
  std::shared_ptr<const SlidingTargets> sliding{};
};

/// `feature_angle` is in degrees.
Projection project(const Wall& wall, const Target& target, const Coverage& coverage,
                   double feature_angle);

}  // namespace rbfmesh
