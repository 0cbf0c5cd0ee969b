// The search for the nearest facets to many points at once, in vector code chosen at run time.
#pragma once

#include "Core/mesh/facet_hierarchy.h"

namespace rbfmesh::facet_tree {

/// For each query, the place among the tree's facets of the nearest within `reach`, or kNone.
/// Queries that follow each other share their way down the tree, so they should be near each other.
void find_nearest(const Hierarchy& tree, Span<Vec3> queries, double reach, Index* places);

}  // namespace rbfmesh::facet_tree
