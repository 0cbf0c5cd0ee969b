// Puts facets in an order in which each half, and each half of that, lies apart from the other.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh::facet_tree {

/// So few are not halved again.
constexpr Index kLeafSize = 4;

/// A simplex, as if it were moved to have its middle at `position`.
struct Centre {
  Vec3 position;
  Index simplex;
};

/// The first half of an odd number is the smaller.
void sort_by_halving(const Points& points, const Lists& simplices, std::vector<Centre>& centres);

}  // namespace rbfmesh::facet_tree
