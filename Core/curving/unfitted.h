// How far the target lies from the facets that were put on it.
#pragma once

#include "Core/curving/deviation.h"

namespace rbfmesh {

/// Sets `from_target` and the figures of what is unfitted. `mesh` has the wall's cells, and
/// `positions` its points. Collective.
void measure_from_target(const Mesh& mesh, const Wall& wall, const Target& target,
                         const Coverage& coverage, const Points& positions,
                         const Partition& partition, Deviation& deviation);

}  // namespace rbfmesh
