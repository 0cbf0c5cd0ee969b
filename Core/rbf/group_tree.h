// Boxes round groups of nearby points, to find the compact kernels that reach each group.
#pragma once

#include <Eigen/Geometry>

#include "Core/support/types.h"

namespace rbfmesh {

class GroupTree {
 public:
  /// `groups` is nearby_groups(points), in which groups that follow each other are near too.
  GroupTree(const Points& points, const Lists& groups);

  /// For each group, in increasing order, the centres that may lie within `support` of it.
  Lists centres_in_reach(const Points& centres, double support) const;

 private:
  struct Search;
  void descend(Index node, const std::vector<Index>& candidates, Search& search) const;

  Index groups_, leaves_ = 1;
  std::vector<Eigen::AlignedBox3d> boxes_;  // a heap from 1, whose leaves are the groups
};

}  // namespace rbfmesh
