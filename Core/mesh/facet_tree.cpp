#include "Core/mesh/facet_tree.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/mesh/facet_nodes.h"
#include "Core/support/error.h"
#include "Core/support/infinity.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

using facet_tree::Facet;
using facet_tree::kDeepest;
using facet_tree::Node;

constexpr Index kLeafSize = 4;

struct Centre {
  Vec3 position;
  Index simplex;
};

constexpr auto accept_any = [](const FacetTree::Nearest&) { return true; };

Vec3 nearest_on_segment(const Vec3& a, const Vec3& b, const Vec3& query) {
  const Vec3 edge = b - a;
  const double along = edge.dot(query - a), length2 = edge.squaredNorm();
  if (along <= 0) return a;
  if (along >= length2) return b;
  return a + along / length2 * edge;
}

Vec3 nearest_on_facet(const Facet& facet, const Vec3& query) {
  const auto& [a, b, c] = facet.corners;
  if (facet.is_segment) return nearest_on_segment(a, b, query);
  const Vec3 ab = b - a, ac = c - a, offset = query - a, normal = ab.cross(ac);
  const double area2 = normal.squaredNorm();
  // The edges of a needle are a better guide to it than its normal, which is mostly rounding.
  if (area2 > 1e-16 * ab.squaredNorm() * ac.squaredNorm()) {
    const double u = offset.cross(ac).dot(normal), v = ab.cross(offset).dot(normal);
    if (u >= 0 && v >= 0 && u + v <= area2) return a + u / area2 * ab + v / area2 * ac;
  }
  Vec3 best = nearest_on_segment(a, b, query);
  for (const Vec3& other : {nearest_on_segment(b, c, query), nearest_on_segment(c, a, query)}) {
    if ((other - query).squaredNorm() < (best - query).squaredNorm()) best = other;
  }
  return best;
}

Index node_count(Index facets) {
  return facets <= kLeafSize ? 1 : 1 + node_count(facets / 2) + node_count(facets - facets / 2);
}

/// Seen along the third axis, whether an edge crosses the ray from `query` along axis `along`.
/// The answer is the same from either end, and an end on the ray counts as below it.
bool crosses(const Vec3& a, const Vec3& b, const Vec3& query, int along, int up) {
  if ((a[up] > query[up]) == (b[up] > query[up])) return false;
  const Vec3 low = (a[up] < b[up] ? a : b) - query, high = (a[up] < b[up] ? b : a) - query;
  return low[along] * high[up] > high[along] * low[up];
}

/// +1 if the ray from `query` along `axis`, or against it, leaves through a facet; -1 if it enters.
int passage(const Facet& facet, const Vec3& query, int axis, bool forward) {
  const Vec3 &a = facet.corners[0], &b = facet.corners[1], &c = facet.corners[2];
  const int way = forward ? 1 : -1;
  if (facet.is_segment) {
    const int up = 1 - axis;
    if ((a[up] > query[up]) == (b[up] > query[up]) || crosses(a, b, query, axis, up) != forward)
      return 0;
    return (b[up] > a[up]) == (axis == 0) ? way : -way;
  }
  const int along = (axis + 1) % 3, up = (axis + 2) % 3;
  const auto surrounds = [&](int k) {
    return std::min(std::max(a[k], std::max(b[k], c[k])) - query[k],
                    query[k] - std::min(a[k], std::min(b[k], c[k])));
  };
  if (std::min(surrounds(along), surrounds(up)) < 0) return 0;
  const auto turn = [&](const Vec3& from, const Vec3& to) {
    return !crosses(from, to, query, along, up) ? 0 : to[up] > from[up] ? 1 : -1;
  };
  const int facing = way * (turn(a, b) + turn(b, c) + turn(c, a));
  if (facing == 0) return 0;
  if (std::min({way * a[axis], way * b[axis], way * c[axis]}) > way * query[axis]) return facing;
  return facing * (b - a).cross(c - a).dot(a - query) > 0 ? facing : 0;
}

}  // namespace

struct FacetTree::Tree {
  std::vector<Node> nodes;
  std::vector<Facet> facets;
  std::vector<Eigen::AlignedBox3d> tight;  // each node's box without the margins
  std::vector<Index> places;               // of each simplex in `facets`

  /// Halves the centres again and again across their longest side, setting nodes without boxes.
  void split(std::vector<Centre>& centres, Index begin, Index end, Index node) {
    const Index size = end - begin, middle = begin + size / 2;
    if (size <= kLeafSize) {
      nodes[node] = {{}, begin, size};
      return;
    }
    Eigen::AlignedBox3d box;
    for (Index i = begin; i < end; ++i) box.extend(centres[i].position);
    int axis = 0;
    box.sizes().maxCoeff(&axis);
    std::nth_element(
        centres.begin() + begin, centres.begin() + middle, centres.begin() + end,
        [axis](const Centre& a, const Centre& b) { return a.position[axis] < b.position[axis]; });
    nodes[node].first = node + 1 + node_count(size / 2);
    const auto split_half = [&](Index half) {
      half == 0 ? split(centres, begin, middle, node + 1)
                : split(centres, middle, end, nodes[node].first);
    };
    if (size > 2048) return parallel_for(2, split_half, 1);
    for (const Index half : {0, 1}) split_half(half);
  }

  void fit_boxes(const std::vector<double>& margins) {
    tight.resize(nodes.size());
    for (Index n = count(nodes) - 1; n >= 0; --n) {
      Node& node = nodes[n];
      if (node.size == 0) {
        node.box = nodes[n + 1].box.merged(nodes[node.first].box);
        tight[n] = tight[n + 1].merged(tight[node.first]);
      }
      for (Index f = node.first; f < node.first + node.size; ++f) {
        const Vec3 margin = Vec3::Constant(margins.empty() ? 0 : margins[facets[f].simplex]);
        for (const Vec3& corner : facets[f].corners) {
          node.box.extend(corner - margin).extend(corner + margin);
          tight[n].extend(corner);
        }
      }
    }
  }

  /// Calls visit(facet) for those in each leaf whose box meets `box`, and which `enters`.
  template <class Visit, class Enters>
  void walk(const Eigen::AlignedBox3d& box, const Visit& visit, const Enters& enters) const {
    std::array<Index, kDeepest> stack{0};
    for (int depth = 1; depth > 0;) {
      const Index n = stack[--depth];
      const Node& node = nodes[n];
      // One test for all axes, since which of them fails cannot be predicted.
      if (!((node.box.min() - box.max()).cwiseMax(box.min() - node.box.max()).maxCoeff() <= 0))
        continue;
      if (!enters(n)) continue;
      if (node.size == 0) {
        stack[depth++] = n + 1;
        stack[depth++] = node.first;
      }
      for (Index f = node.first; f < node.first + node.size; ++f) visit(facets[f]);
    }
  }

  template <class Visit>
  void walk(const Eigen::AlignedBox3d& box, const Visit& visit) const {
    walk(box, visit, [](Index /*node*/) { return true; });
  }

  /// Ends at the first point that is nearer than `enough`.
  template <class Accept>
  std::optional<Nearest> search(const Vec3& query, double reach, double enough,
                                const Accept& accept) const {
    std::optional<Nearest> best;
    double limit = reach * reach;
    std::array<std::pair<Index, double>, kDeepest> stack;
    int depth = 0;
    stack[depth++] = {0, 0.0};
    while (depth > 0) {
      const auto [n, gap] = stack[--depth];
      if (gap > limit) continue;
      const Node& node = nodes[n];
      if (node.size == 0) {
        for (const Index child : {n + 1, node.first}) {
          stack[depth++] = {child, nodes[child].box.squaredExteriorDistance(query)};
        }
        auto &top = stack[depth - 1], &below = stack[depth - 2];
        if (below.second < top.second) std::swap(below, top);
      }
      for (Index f = node.first; f < node.first + node.size; ++f) {
        const Vec3 point = nearest_on_facet(facets[f], query);
        const double distance2 = (point - query).squaredNorm();
        if (best ? !(distance2 < limit) : distance2 > limit) continue;
        const Nearest found{point, std::sqrt(distance2), facets[f].simplex};
        if (!accept(found)) continue;
        if (found.distance < enough) return found;
        best = found;
        limit = distance2;
      }
    }
    return best;
  }
};

FacetTree::FacetTree(const Points& points, const Lists& simplices)
    : FacetTree(points, simplices, {}) {}

FacetTree::FacetTree(const Points& points, const Lists& simplices,
                     const std::vector<double>& margins) {
  if (simplices.size() == 0) throw InvalidInput("There are no facets to search.");
  const auto facet = [&](Index s) {
    const Span<Index> ids = simplices[s];
    return Facet{{points[ids[0]], points[ids[1]], points[ids[ids.size() - 1]]}, s, ids.size() == 2};
  };
  std::vector<Centre> centres(simplices.size());
  parallel_for(simplices.size(), [&](Index s) {
    const std::array<Vec3, 3> corners = facet(s).corners;
    const Vec3 sum = corners[0] + corners[1] + corners[2];
    centres[s] = {sum.allFinite() ? sum : Vec3::Zero(), s};
  });
  auto tree = std::make_shared<Tree>();
  tree->nodes.resize(node_count(count(centres)));
  tree->split(centres, 0, count(centres), 0);
  tree->facets.resize(centres.size());
  tree->places.resize(centres.size());
  parallel_for(count(centres), [&](Index k) {
    tree->facets[k] = facet(centres[k].simplex);
    tree->places[centres[k].simplex] = k;
  });
  tree->fit_boxes(margins);
  tree_ = std::move(tree);
}

FacetTree::Nearest FacetTree::nearest(const Vec3& query) const {
  return tree_->search(query, kInfinity, 0, accept_any).value_or(Nearest{query, kInfinity, 0});
}

double FacetTree::greatest_distance(Span<Vec3> queries, double floor) const {
  Index last = 0;
  for (const Vec3& query : queries) {
    const Vec3 guess = nearest_on_facet(tree_->facets[tree_->places[last]], query);
    const double bound = (guess - query).norm();
    if (bound <= floor) continue;
    const auto found = tree_->search(query, bound, floor, accept_any);
    if (found) last = found->simplex;
    floor = std::max(floor, found ? found->distance : bound);
  }
  return floor;
}

std::optional<FacetTree::Nearest> FacetTree::nearest(
    const Vec3& query, double reach, const std::function<bool(const Nearest&)>& accept) const {
  return tree_->search(query, reach, 0, accept);
}

std::vector<std::optional<FacetTree::Nearest>> FacetTree::nearest_to_each(Span<Vec3> queries,
                                                                          double reach) const {
  std::vector<Index> places(queries.size());
  facet_tree::find_nearest(tree_->nodes, tree_->facets, queries, reach, places.data());
  std::vector<std::optional<Nearest>> found(queries.size());
  for (std::size_t k = 0; k < queries.size(); ++k) {
    if (places[k] == kNone) continue;
    const Facet& facet = tree_->facets[places[k]];
    const Vec3 point = nearest_on_facet(facet, queries[k]);
    found[k] = Nearest{point, (point - queries[k]).norm(), facet.simplex};
  }
  return found;
}

bool FacetTree::encloses(const Vec3& query) const {
  return winding_number(query, 0, true, [](Index) { return true; }) % 2 != 0;
}

int FacetTree::winding_number(const Vec3& query, int axis, bool forward,
                              const std::function<bool(Index)>& counts) const {
  Eigen::AlignedBox3d ray(query);
  (forward ? ray.max() : ray.min())[axis] = forward ? kInfinity : -kInfinity;
  int sum = 0;
  tree_->walk(ray, [&](const Facet& facet) {
    const int step = passage(facet, query, axis, forward);
    if (step != 0 && counts(facet.simplex)) sum += step;
  });
  return sum;
}

void FacetTree::for_each_near(const Eigen::AlignedBox3d& box,
                              const std::function<void(Index)>& visit) const {
  tree_->walk(box, [&](const Facet& facet) { visit(facet.simplex); });
}

void FacetTree::for_each_across(const Eigen::AlignedBox3d& box, const Vec3& origin,
                                const Vec3& normal, double margin,
                                const std::function<void(Index)>& visit) const {
  const auto straddles = [&](Index node) {
    const Eigen::AlignedBox3d& own = tree_->tight[node];
    return own.sizes().dot(normal.cwiseAbs()) / 2 - std::abs(normal.dot(own.center() - origin)) >
           margin / 2;
  };
  const auto test = [&](const Facet& facet) {
    const double a = normal.dot(facet.corners[0] - origin),
                 b = normal.dot(facet.corners[1] - origin),
                 c = normal.dot(facet.corners[2] - origin);
    if (std::min(std::max(a, std::max(b, c)), -std::min(a, std::min(b, c))) > margin)
      visit(facet.simplex);
  };
  tree_->walk(box, test, straddles);
}

double FacetTree::distance_to(Index simplex, const Vec3& query) const {
  return (nearest_on_facet(tree_->facets[tree_->places[simplex]], query) - query).norm();
}

}  // namespace rbfmesh
