#include "Core/mesh/facet_tree.h"

#include <algorithm>
#include <cmath>

#include "Core/mesh/facet_crossings.h"
#include "Core/mesh/facet_packets.h"
#include "Core/support/infinity.h"

namespace rbfmesh {
namespace {

using facet_tree::Facet;

constexpr auto enter_any = [](Index /*node*/, double /*squared_distance*/) { return true; };
constexpr auto accept_any = [](const FacetTree::Nearest&) { return true; };

}  // namespace

struct FacetTree::Tree : facet_tree::Hierarchy {
  Tree(const Points& points, const Lists& simplices, const std::vector<double>& margins)
      : Hierarchy(points, simplices) {
    if (margins.empty()) return;
    const auto widen = [&](const Facet& facet) {
      const Vec3 margin = Vec3::Constant(margins[facet.simplex]);
      return Eigen::AlignedBox3d(facet.box().min() - margin, facet.box().max() + margin);
    };
    wide = summarize(widen, [](const auto& a, const auto& b) { return a.merged(b); });
  }

  bool is_near(Index node, const Eigen::AlignedBox3d& box) const {
    return facet_tree::boxes_meet(wide.empty() ? nodes()[node].box : wide[node], box);
  }

  std::vector<Eigen::AlignedBox3d> wide;  // each node's box with the margins, if there are any
};

FacetTree::FacetTree(const Points& points, const Lists& simplices)
    : FacetTree(points, simplices, {}) {}

FacetTree::FacetTree(const Points& points, const Lists& simplices,
                     const std::vector<double>& margins)
    : tree_(std::make_shared<Tree>(points, simplices, margins)) {}

FacetTree::Nearest FacetTree::nearest(const Vec3& query) const {
  return tree_->nearest(query, kInfinity, 0, enter_any, accept_any)
      .value_or(Nearest{query, kInfinity, 0});
}

double FacetTree::greatest_distance(Span<Vec3> queries, double floor) const {
  Index last = 0;
  for (const Vec3& query : queries) {
    const double bound = distance_to(last, query);
    if (bound <= floor) continue;
    const auto found = tree_->nearest(query, bound, floor, enter_any, accept_any);
    if (found) last = found->simplex;
    floor = std::max(floor, found ? found->distance : bound);
  }
  return floor;
}

std::optional<FacetTree::Nearest> FacetTree::nearest(
    const Vec3& query, double reach, const std::function<bool(const Nearest&)>& accept) const {
  return tree_->nearest(query, reach, 0, enter_any, accept);
}

std::vector<std::optional<FacetTree::Nearest>> FacetTree::nearest_to_each(Span<Vec3> queries,
                                                                          double reach) const {
  std::vector<Index> places(queries.size());
  facet_tree::find_nearest(*tree_, queries, reach, places.data());
  std::vector<std::optional<Nearest>> found(queries.size());
  for (std::size_t k = 0; k < queries.size(); ++k) {
    if (places[k] == kNone) continue;
    const Facet& facet = tree_->facets()[places[k]];
    const Vec3 point = facet.nearest_to(queries[k]);
    found[k] = Nearest{point, (point - queries[k]).norm(), facet.simplex};
  }
  return found;
}

bool FacetTree::encloses(const Vec3& query) const {
  return winding_number(query, 0, true, [](Index) { return true; }) % 2 != 0;
}

int FacetTree::winding_number(const Vec3& query, int axis, bool forward,
                              const std::function<bool(Index)>& counts) const {
  return facet_tree::winding_by_ray(*tree_, query, axis, forward, counts);
}

void FacetTree::for_each_near(const Eigen::AlignedBox3d& box,
                              const std::function<void(Index)>& visit) const {
  tree_->for_each([&](Index node) { return tree_->is_near(node, box); },
                  [&](const Facet& facet) { visit(facet.simplex); });
}

void FacetTree::for_each_across(const Eigen::AlignedBox3d& box, const Vec3& origin,
                                const Vec3& normal, double margin,
                                const std::function<void(Index)>& visit) const {
  for_each_near(box, [&](Index simplex) {
    const auto [low, high] = tree_->facet(simplex).range(normal, origin);
    if (std::min(-low, high) > margin) visit(simplex);
  });
}

double FacetTree::distance_to(Index simplex, const Vec3& query) const {
  return (tree_->facet(simplex).nearest_to(query) - query).norm();
}

}  // namespace rbfmesh
