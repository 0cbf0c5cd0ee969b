#include "Core/mesh/facet_hierarchy.h"

#include "Core/mesh/facet_order.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh::facet_tree {
namespace {

/// How many times its facets' boxes may cover a node's, by surface. Those of well-shaped facets
/// cover it twice, or four times round a closed body.
constexpr double kCrowded = 6;

double half_surface(const Eigen::AlignedBox3d& box) {
  const Vec3 sizes = box.sizes();
  return sizes.x() * sizes.y() + sizes.y() * sizes.z() + sizes.z() * sizes.x();
}

}  // namespace

Hierarchy::Hierarchy(const Points& points, const Lists& simplices)
    : facets_(simplices.size()), places_(simplices.size()) {
  if (simplices.size() == 0) throw InvalidInput("There are no facets to search.");
  std::vector<Centre> centres(simplices.size());
  parallel_for(simplices.size(), [&](Index s) {
    const std::array<Vec3, 3> corners = facet_of(points, simplices, s).corners;
    centres[s] = {(corners[0] + corners[1] + corners[2]) / 3, s};
  });
  sort_by_halving(points, simplices, centres);
  parallel_for(count(centres), [&](Index k) {
    facets_[k] = facet_of(points, simplices, centres[k].simplex);
    places_[centres[k].simplex] = k;
  });
  nodes_.reserve(facets_.size());
  add_nodes(0, count(facets_));
  fit_hulls();
}

Index Hierarchy::add_nodes(Index begin, Index end) {
  const Index n = count(nodes_), size = end - begin;
  nodes_.push_back({{}, begin, size});
  if (size <= kLeafSize) {
    for (Index f = begin; f < end; ++f) {
      for (const Vec3& corner : facets_[f].corners) nodes_[n].box.extend(corner);
    }
    return n;
  }
  add_nodes(begin, begin + size / 2);
  const Index second = add_nodes(begin + size / 2, end);
  nodes_[n] = {nodes_[n + 1].box.merged(nodes_[second].box), second, 0};
  return n;
}

void Hierarchy::fit_hulls() {
  struct Crowd {
    const Facet* first;
    std::size_t size;
    double surface;
  };
  const std::vector<Crowd> all = summarize(
      [](const Facet& facet) {
        return Crowd{&facet, 1, half_surface(facet.box())};
      },
      [](const Crowd& a, const Crowd& b) {
        return Crowd{a.first, a.size + b.size, a.surface + b.surface};
      });
  std::vector<Span<Facet>> crowded;
  for (Index n = 0; n < count(nodes_); ++n) {
    if (!(all[n].surface > kCrowded * half_surface(nodes_[n].box))) continue;
    nodes_[n].hull = count(crowded);
    crowded.emplace_back(all[n].first, all[n].size);
  }
  hulls_.resize(crowded.size());
  const auto fit = [&](Index k) {
    Points corners;
    corners.reserve(3 * crowded[k].size());
    for (const Facet& facet : crowded[k])
      corners.insert(corners.end(), facet.corners.begin(), facet.corners.end());
    hulls_[k] = TaperedBox(std::move(corners), mean_axes(crowded[k]));
  };
  parallel_for(count(hulls_), fit, 16);
}

}  // namespace rbfmesh::facet_tree
