// What a FacetTree is made of, and its search for many points at once, in vector code chosen at run
// time.
#pragma once

#include <Eigen/Geometry>
#include <array>

#include "Core/support/types.h"

namespace rbfmesh::facet_tree {

constexpr int kDeepest = 64;  // more than halving any number of simplices can need

struct Facet {
  std::array<Vec3, 3> corners;  // a segment repeats its second
  Index simplex;
  bool is_segment;
};

/// A branch's first child follows it, and its second is at `first`.
struct Node {
  Eigen::AlignedBox3d box;
  Index first = 0;
  Index size = 0;  // the facets of a leaf; 0 for a branch
};

/// For each query, the place among `facets` of the nearest within `reach`, or kNone. Queries that
/// follow each other share their way down the tree, so they should be near each other.
void find_nearest(Span<Node> nodes, Span<Facet> facets, Span<Vec3> queries, double reach,
                  Index* places);

}  // namespace rbfmesh::facet_tree
