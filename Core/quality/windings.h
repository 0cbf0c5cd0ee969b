// The winding numbers of a closed surface at many points.
//
// A ray from each point would cross every plate of a stack. So one tour visits them all, each from
// a near one, and counts the simplices that it passes on the way.
#pragma once

#include <optional>

#include "Core/mesh/facet_hierarchy.h"

namespace rbfmesh {

/// A point near a simplex. The tour may miss it by `play`, which keeps it off edges and corners.
struct Probe {
  Vec3 position;
  Index simplex;
  double play;
};

/// For each simplex, the winding number at its probe, or 0 if it has none. There are none at all if
/// the surface has a crack. `tree` holds the simplices. `bodies` is empty, or has a number or kNone
/// for each; a simplex with a number does not count for the probes of other numbers.
std::optional<std::vector<int>> winding_numbers(const Points& points, const Lists& simplices,
                                                const facet_tree::Hierarchy& tree,
                                                Span<Probe> probes, Span<Index> bodies);

}  // namespace rbfmesh
