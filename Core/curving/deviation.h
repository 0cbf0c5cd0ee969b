// How far the curved part of the boundary lies from the target.
#pragma once

#include "Core/curving/projection.h"

namespace rbfmesh {

/// Over all ranks.
struct Deviation {
  double before = 0;         ///< The greatest distance before curving, at nodes or between them.
  double at_nodes = 0;       ///< The greatest distance of a node.
  double between_nodes = 0;  ///< The greatest on a lattice three times as fine as the nodes.
  double from_target = 0;    ///< The other way: the greatest from the target to the curved facets.
  Vec3 furthest = Vec3::Zero();  ///< Where on the target that is.
  double unfitted_share = 0;     ///< Of the target's area or length, with no curved facet near it.
};

/// Collective.
Deviation measure_deviation(const Wall& wall, const Target& target, const Coverage& coverage,
                            const Points& positions, const Partition& partition);

/// Deviation::between_nodes alone. Collective.
double distance_between_nodes(const Wall& wall, const Target& target, const Coverage& coverage,
                              const Points& positions, const Partition& partition);

/// As the first, for a wall that has been moved from `rest`. Both set the first three figures.
Deviation measure_deviation(const Wall& wall, const Target& target, const Coverage& coverage,
                            const Points& rest, const Points& positions,
                            const Partition& partition);

}  // namespace rbfmesh
