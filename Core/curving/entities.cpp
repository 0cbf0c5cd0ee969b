#include "Core/curving/entities.h"

#include <algorithm>

#include "Core/mesh/precision.h"
#include "Core/support/parallel.h"
#include "Core/surfaces/exact_shape.h"

namespace rbfmesh {
namespace {

/// Some faces or edges, each with the simplices that stand for it.
struct EntitySearch {
  const FacetTree& tree;
  const std::vector<Index>& labels;
  const std::vector<SlipSurface>& surfaces;
  double sag, rounding;

  /// In increasing order, those that `point` lies on.
  void find(const Vec3& point, std::vector<Index>& found) const {
    tree.nearest(point, sag + rounding, [&](const FacetTree::Nearest& near) {
      const Index label = labels[near.simplex];
      if (std::count(found.begin(), found.end(), label) == 0 &&
          (surfaces[label].slide(near.point, point).point - point).norm() <= rounding)
        found.push_back(label);
      return false;
    });
    std::sort(found.begin(), found.end());
  }

  /// Of those that all the `points` lie on, the one that is nearest to their `middle`.
  const SlipSurface* common(const Lists& of_point, Span<Index> points, const Vec3& middle,
                            double reach) const {
    const auto is_common = [&](const FacetTree::Nearest& near) {
      return std::all_of(points.begin(), points.end(), [&](Index point) {
        return std::binary_search(of_point[point].begin(), of_point[point].end(),
                                  labels[near.simplex]);
      });
    };
    const auto found =
        of_point[points[0]].empty() ? std::nullopt : tree.nearest(middle, reach, is_common);
    return found ? &surfaces[labels[found->simplex]] : nullptr;
  }
};

}  // namespace

Entities::Entities(const Wall& wall, const Target& target, const Coverage& coverage)
    : wall_(wall), target_(target), of_facet_(wall.facet_count()), of_hinge_(wall.hinges.size()) {
  const ExactShape* exact = target.exact();
  if (exact == nullptr) return;
  // A CAD file's edges lie on its faces to about this.
  const double rounding = 2 * noise_of(wall.points) + 1e-6 * target.size();
  const auto lying_on = [&](const EntitySearch& search) {
    return parallel_lists(count(wall.points), [&](Index point, std::vector<Index>& found) {
      if (!wall.facets_of_corner[point].empty()) search.find(wall.points[point], found);
    });
  };
  const EntitySearch faces{target.tree(), target.faces(), exact->faces, 2 * target.tolerance(),
                           rounding};
  const Lists faces_of_point = lying_on(faces);
  const auto place_facet = [&](Index facet) {
    if (coverage.on_target[facet])
      of_facet_[facet] =
          faces.common(faces_of_point, wall.corners[facet], wall.centre(facet), wall.sizes[facet]);
  };
  parallel_for(wall.facet_count(), place_facet, 256);
  if (exact->segments.size() == 0) return;

  const FacetTree lines(target.sheet().points, exact->segments);
  const EntitySearch edges{lines, exact->edge_of, exact->edges, 2 * target.tolerance(), rounding};
  const Lists edges_of_point = lying_on(edges);
  const auto place_hinge = [&](Index h) {
    const Hinge& hinge = wall.hinges[h];
    const auto [first, second] = hinge.facets;
    const bool has_two = second != kNone && coverage.on_target[first] && coverage.on_target[second];
    const SlipSurface *ours = of_facet_[first],
                      *theirs = second == kNone ? nullptr : of_facet_[second];
    if (has_two ? ours == nullptr || theirs == nullptr : ours == theirs) return;
    const Vec3 &a = wall.points[hinge.a], &b = wall.points[hinge.b];
    if (ours != theirs)
      of_hinge_[h] =
          edges.common(edges_of_point, std::vector{hinge.a, hinge.b}, (a + b) / 2, (a - b).norm());
    if (of_hinge_[h] == nullptr && (ours == theirs || !has_two))
      of_hinge_[h] = ours != nullptr ? ours : theirs;
  };
  parallel_for(count(of_hinge_), place_hinge, 256);
}

bool Entities::is_edge(const SlipSurface* entity) const {
  const std::vector<SlipSurface>& edges = target_.exact()->edges;
  return !std::less<>()(entity, edges.data()) && std::less<>()(entity, edges.data() + edges.size());
}

std::optional<Vec3> Entities::place_of(Index vertex) const {
  const Span<Index> facets = wall_.facets_of_corner[vertex];
  if (std::any_of(facets.begin(), facets.end(), [&](Index facet) { return !of_facet_[facet]; }))
    return std::nullopt;
  Vec3 at = wall_.points[vertex];
  for (const Index facet : facets) at = of_facet_[facet]->slide(at, at).point;
  return at;
}

std::shared_ptr<const SlidingTargets> Entities::sliding() const {
  // Each point has the one face of its facets, unless it has the one edge of its hinges.
  const SlipSurface* const several =
      target_.exact() != nullptr ? target_.exact()->faces.data() + target_.exact()->faces.size()
                                 : nullptr;
  std::vector<const SlipSurface*> faces(wall_.points.size()), edges(wall_.points.size());
  const auto note = [&](const SlipSurface*& own, const SlipSurface* entity) {
    own = entity != nullptr && (own == nullptr || own == entity) ? entity : several;
  };
  Flags is_loose(wall_.points.size(), 0);
  for (Index facet = 0; facet < wall_.facet_count(); ++facet) {
    for (const Index node : wall_.boundary.nodes[facet]) {
      note(faces[node], of_facet_[facet]);
      is_loose[node] |= of_facet_[facet] == nullptr;
    }
  }
  std::vector<int> ends(wall_.points.size(), 0);
  for (Index h = 0; h < count(of_hinge_); ++h) {
    if (of_hinge_[h] == nullptr || !is_edge(of_hinge_[h])) continue;
    const Hinge& hinge = wall_.hinges[h];
    for (const int n : wall_.layouts[hinge.facets[0]]->edges[hinge.edge]) {
      const Index node = wall_.boundary.nodes[hinge.facets[0]][n];
      note(edges[node], of_hinge_[h]);
      ends[node] += node == hinge.a || node == hinge.b ? 1 : 2;
    }
  }
  SlidingTargets found;
  std::map<const SlipSurface*, Index> numbers;
  for (Index point = 0; point < count(faces); ++point) {
    const SlipSurface* entity = ends[point] == 2   ? edges[point]
                                : ends[point] == 0 ? faces[point]
                                                   : nullptr;
    if (entity == nullptr || entity == several || is_loose[point]) continue;
    const auto [entry, is_new] = numbers.try_emplace(entity, count(numbers));
    if (is_new) found.surfaces.push_back(*entity);
    found.points.emplace_back(wall_.boundary.keys[point], entry->second);
  }
  return found.points.empty() ? nullptr : std::make_shared<SlidingTargets>(std::move(found));
}

}  // namespace rbfmesh
