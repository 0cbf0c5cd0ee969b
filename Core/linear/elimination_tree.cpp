#include "Core/linear/elimination_tree.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <utility>

#include "Core/support/parallel.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

std::vector<Index> minimum_degree_order(const Lists& pattern) {
  const std::vector<Index> starts(pattern.offsets.begin(), pattern.offsets.end());
  const std::vector<char> ones(pattern.values.size(), 1);
  Eigen::SparseMatrix<char> matrix = Eigen::Map<const Eigen::SparseMatrix<char>>(
      pattern.size(), pattern.size(), starts.back(), starts.data(), pattern.values.data(),
      ones.data());
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, Index> order;
  Eigen::AMDOrdering<Index>()(matrix.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().begin(), order.indices().end()};
}

std::vector<Index> inverse_of(const std::vector<Index>& order) {
  std::vector<Index> places(order.size());
  for (Index k = 0; k < count(order); ++k) places[order[k]] = k;
  return places;
}

Lists children_of(const std::vector<Index>& parents) {
  Lists lists;
  for (const Index& parent : parents) lists.push_back(Span(&parent, parent == kNone ? 0 : 1));
  return transpose(lists, count(parents));
}

/// Each subtree comes in one run, and the child with the longest column just before its parent.
std::vector<Index> postorder(const std::vector<Index>& parents, const std::vector<Index>& lengths) {
  const Lists children = children_of(parents);
  std::vector<Index> stack, order;
  for (Index k = 0; k < count(parents); ++k) {
    if (parents[k] == kNone) stack.push_back(k);
  }
  while (!stack.empty()) {
    const Span<Index> below = children[order.emplace_back(stack.back())];
    stack.pop_back();
    const auto first = stack.insert(stack.end(), below.begin(), below.end());
    std::stable_sort(first, stack.end(), [&](Index a, Index b) { return lengths[a] < lengths[b]; });
  }
  std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace

EliminationTree::EliminationTree(const Lists& pattern) : starts{0} {
  const Index n = pattern.size();
  if (n == 0) return;
  order = minimum_degree_order(pattern);
  places = inverse_of(order);
  // Row k of the factor is the union of the paths from its entries up the tree.
  std::vector<Index> parents(n, kNone), lengths(n, 1), visited(n, kNone);
  for (Index k = 0; k < n; ++k) {
    if (k % 1024 == 0) check_cancelled();
    for (const Index row : pattern[order[k]]) {
      for (Index j = places[row]; j < k && std::exchange(visited[j], k) != k; j = parents[j]) {
        if (parents[j] == kNone) parents[j] = k;
        ++lengths[j];
      }
    }
  }
  const std::vector<Index> sorted = postorder(parents, lengths), moved = inverse_of(sorted);
  order = select(order, sorted);
  places = inverse_of(order);

  // A column joins its child's supernode while that stores few zeros.
  std::vector<Index> supernode_of(n, 0);
  double stored = 0;
  for (Index k = 0; k < n; ++k) {
    const double length = lengths[sorted[k]], width = k - starts.back() + 1;
    work += length * length;
    stored += length;
    const double dense = width * (length + (width - 1) / 2);
    if (k > 0 && (parents[sorted[k - 1]] != sorted[k] || dense > 1.15 * stored + 8)) {
      starts.push_back(k);
      stored = length;
    }
    supernode_of[k] = count(starts) - 1;
  }
  starts.push_back(n);
  std::vector<Index> above(size());
  for (Index s = 0; s < size(); ++s) {
    const Index parent = parents[sorted[starts[s + 1] - 1]];
    above[s] = parent == kNone ? kNone : supernode_of[moved[parent]];
  }
  children = children_of(above);
}

void EliminationTree::find_fronts(const Lists& pattern) {
  std::vector<Index> front, seen(order.size(), kNone);
  for (Index s = 0; s < size(); ++s) {
    front.clear();
    const auto add = [&](Index place) {
      if (place >= starts[s] && std::exchange(seen[place], s) != s) front.push_back(place);
    };
    for (Index k = starts[s]; k < starts[s + 1]; ++k) {
      for (const Index row : pattern[order[k]]) add(places[row]);
    }
    for (const Index child : children[s])
      std::for_each(fronts[child].begin(), fronts[child].end(), add);
    std::sort(front.begin(), front.end());
    fronts.push_back(front);
  }
}

}  // namespace rbfmesh
