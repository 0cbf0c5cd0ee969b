// The nested bounds that a FacetTree is made of, and the ways to search them.
#pragma once

#include <algorithm>
#include <cmath>

#include "Core/mesh/facet.h"
#include "Core/mesh/facet_tree.h"
#include "Core/mesh/tapered_box.h"

namespace rbfmesh::facet_tree {

constexpr int kDeepest = 64;  // more than halving any number of simplices can need

/// A branch's first child follows it, and its second is at `first`.
struct Node {
  Eigen::AlignedBox3d box;
  Index first = 0;
  Index size = 0;      // the facets of a leaf; 0 for a branch
  Index hull = kNone;  // its tapered box, if its facets' own boxes are too crowded to part them
};

/// Nodes by their squared distances, the nearest first.
class NodeQueue {
 public:
  struct Entry {
    double gap;
    Index node;
  };

  NodeQueue() { heap_.reserve(kDeepest); }

  bool empty() const { return heap_.empty(); }

  void push(const Entry& entry) {
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end(), IsFurther());
  }

  Entry pop() {
    std::pop_heap(heap_.begin(), heap_.end(), IsFurther());
    const Entry entry = heap_.back();
    heap_.pop_back();
    return entry;
  }

  /// Of two that tie the new one comes out, so that a search goes down before it spreads.
  Entry push_and_pop(const Entry& entry) {
    if (empty() || !(entry.gap > heap_[0].gap)) return entry;
    push(entry);
    return pop();
  }

 private:
  struct IsFurther {
    bool operator()(const Entry& a, const Entry& b) const { return a.gap > b.gap; }
  };
  std::vector<Entry> heap_;
};

/// Threads may search it at once. Nodes go by their numbers, and the root is 0.
class Hierarchy {
 public:
  /// `simplices` is not empty, and each has two or three points.
  Hierarchy(const Points& points, const Lists& simplices);

  const std::vector<Node>& nodes() const { return nodes_; }
  const std::vector<TaperedBox>& hulls() const { return hulls_; }
  /// In the order of the leaves.
  const std::vector<Facet>& facets() const { return facets_; }
  const Facet& facet(Index simplex) const { return facets_[places_[simplex]]; }

  /// No more than the squared distance to any facet of a node.
  double squared_distance(Index node, const Vec3& query) const {
    const Node& own = nodes_[node];
    const double to_box = own.box.squaredExteriorDistance(query);
    return own.hull == kNone ? to_box : std::max(to_box, hulls_[own.hull].squared_distance(query));
  }

  /// For each node, value(facet) of all its facets, folded with `join`.
  template <class Value, class Join>
  auto summarize(const Value& value, const Join& join) const {
    std::vector<decltype(value(facets_[0]))> all(nodes_.size());
    for (Index n = count(nodes_) - 1; n >= 0; --n) {
      const Node& node = nodes_[n];
      all[n] = node.size == 0 ? join(all[n + 1], all[node.first]) : value(facets_[node.first]);
      for (Index k = 1; k < node.size; ++k) all[n] = join(all[n], value(facets_[node.first + k]));
    }
    return all;
  }

  /// Whether holds(facet) for any that is reached through nodes for which enters(node).
  template <class Enters, class Holds>
  bool any_of(const Enters& enters, const Holds& holds) const {
    std::array<Index, kDeepest> stack;
    stack[0] = 0;
    for (int depth = 1; depth > 0;) {
      const Index n = stack[--depth];
      if (!enters(n)) continue;
      const Node& node = nodes_[n];
      if (node.size == 0) {
        stack[depth++] = n + 1;
        stack[depth++] = node.first;
      }
      for (Index f = node.first; f < node.first + node.size; ++f) {
        if (holds(facets_[f])) return true;
      }
    }
    return false;
  }

  /// Calls visit(facet) for all of those.
  template <class Enters, class Visit>
  void for_each(const Enters& enters, const Visit& visit) const {
    any_of(enters, [&](const Facet& facet) {
      visit(facet);
      return false;
    });
  }

  /// The nearest point within `reach` that `accept` agrees to, in the nodes for which
  /// enters(node, squared distance). Ends at the first that is nearer than `enough`.
  template <class Enters, class Accept>
  std::optional<FacetTree::Nearest> nearest(const Vec3& query, double reach, double enough,
                                            const Enters& enters, const Accept& accept) const {
    std::optional<FacetTree::Nearest> best;
    double limit = reach * reach;
    // The nearest node of all goes next, or a search could lose itself in a stack further off.
    NodeQueue waiting;
    for (NodeQueue::Entry next{0, 0}; best ? next.gap < limit : !(next.gap > limit);) {
      const Node& node = nodes_[next.node];
      const bool is_entered = enters(next.node, next.gap);
      if (is_entered && node.size == 0) {
        NodeQueue::Entry near{squared_distance(next.node + 1, query), next.node + 1},
            far{squared_distance(node.first, query), node.first};
        if (far.gap < near.gap) std::swap(near, far);
        if (far.gap <= limit) waiting.push(far);
        next = waiting.push_and_pop(near);
        continue;
      }
      for (Index f = node.first; is_entered && f < node.first + node.size; ++f) {
        const Vec3 point = facets_[f].nearest_to(query);
        const double distance2 = (point - query).squaredNorm();
        if (best ? !(distance2 < limit) : distance2 > limit) continue;
        const FacetTree::Nearest found{point, std::sqrt(distance2), facets_[f].simplex};
        if (!accept(found)) continue;
        if (found.distance < enough) return found;
        best = found;
        limit = distance2;
      }
      if (waiting.empty()) break;
      next = waiting.pop();
    }
    return best;
  }

 private:
  Index add_nodes(Index begin, Index end);
  void fit_hulls();

  std::vector<Node> nodes_;
  std::vector<TaperedBox> hulls_;
  std::vector<Facet> facets_;
  std::vector<Index> places_;  // of each simplex in `facets_`
};

/// One test for all axes, since which of them fails cannot be predicted.
inline bool boxes_meet(const Eigen::AlignedBox3d& a, const Eigen::AlignedBox3d& b) {
  return (a.min() - b.max()).cwiseMax(b.min() - a.max()).maxCoeff() <= 0;
}

}  // namespace rbfmesh::facet_tree
