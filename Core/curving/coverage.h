// Decides which facets of the boundary the target stands for.
#pragma once

#include "Core/curving/target.h"

namespace rbfmesh {

struct Coverage {
  Flags on_target;           ///< For each facet.
  std::vector<double> gaps;  ///< For each of those, how far its furthest corner is from the target.
  double reach = 0;          ///< No corner goes further than this.
  /// Facets that face the target from nearby, but are beyond the automatic distance.
  std::vector<Index> passed_over;
};

/// A facet is on the target if it faces as the target does, and either its corners lie on it or no
/// other boundary is much nearer to that part of it. So are the facets of the same patch that join
/// on, while their gap is of the same size. `snap_distance` replaces the automatic limits on the
/// gap. Throws InvalidInput if no facet is.
Coverage find_coverage(const Wall& wall, const Target& target, int order,
                       std::optional<double> snap_distance);

/// For each patch of the wall, whether any of its facets is on the target.
Flags covered_patches(const Wall& wall, const Coverage& coverage);

}  // namespace rbfmesh
