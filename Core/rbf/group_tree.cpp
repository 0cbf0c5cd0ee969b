#include "Core/rbf/group_tree.h"

#include "Core/rbf/sites.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

struct GroupTree::Search {
  const Points& centres;
  double squared_reach;
  std::vector<std::vector<Index>> found;  // for each group
};

GroupTree::GroupTree(const Points& points, const Lists& groups) : groups_(groups.size()) {
  while (leaves_ < groups_) leaves_ *= 2;
  boxes_.resize(std::size_t{2} * leaves_);
  const auto bound = [&](Index group) {
    Eigen::AlignedBox3d box;
    for (const Index point : groups[group]) box.extend(points[point]);
    boxes_[leaves_ + group] = box;
  };
  parallel_for(groups_, bound, 256);
  for (std::size_t node = leaves_ - 1; node > 0; --node)
    boxes_[node] = boxes_[2 * node].merged(boxes_[2 * node + 1]);
}

Lists GroupTree::centres_in_reach(const Points& centres, double support) const {
  Search search{centres, 1.0001 * support * support, std::vector<std::vector<Index>>(groups_)};
  descend(1, all_indices(count(centres)), search);
  return parallel_lists(
      groups_, [&](Index group, std::vector<Index>& list) { list.swap(search.found[group]); });
}

void GroupTree::descend(Index node, const std::vector<Index>& candidates, Search& search) const {
  if (boxes_[node].isEmpty()) return;
  const Vec3 low = boxes_[node].min(), high = boxes_[node].max();
  std::vector<Index> near(candidates.size());
  std::size_t kept = 0;
  for (const Index i : candidates) {
    const Vec3& at = search.centres[i];
    near[kept] = i;
    kept += static_cast<std::size_t>((at - at.cwiseMax(low).cwiseMin(high)).squaredNorm() <
                                     search.squared_reach);
  }
  near.resize(kept);
  if (node >= leaves_) {
    search.found[node - leaves_] = std::move(near);
  } else if (kept > 0) {
    // The halves of a large part are tasks of their own.
    parallel_for(
        2, [&](Index half) { descend(2 * node + half, near, search); },
        node < leaves_ / 64 ? 1 : 2);
  }
}

}  // namespace rbfmesh
