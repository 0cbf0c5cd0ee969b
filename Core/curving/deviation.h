// How far the curved part of the boundary lies from the target.
#pragma once

#include "Core/curving/projection.h"

namespace rbfmesh {

/// Over all ranks.
struct Deviation {
  double before = 0;         ///< The greatest distance before curving, at nodes or between them.
  double at_nodes = 0;       ///< The greatest distance of a node.
  double between_nodes = 0;  ///< The greatest on a lattice three times as fine as the nodes.
};

/// Collective.
Deviation measure_deviation(const Wall& wall, const Target& target, const Coverage& coverage,
                            const Points& positions, const Partition& partition);

}  // namespace rbfmesh
