#include "Core/curving/projection.h"

#include <algorithm>

#include "Core/curving/entities.h"
#include "Core/curving/vertices.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kRespacings = 3;

/// The point of the target that is equally far from two others. Unlike the point nearest to their
/// middle, it cannot slip to one side of a tight bend.
Vec3 halfway(const Target& target, Guide guide, const Vec3& a, const Vec3& b) {
  guide.anchor = a + (b - a) / 2;
  Guide across = guide;
  across.forbid(b - a);
  return guide.project(target, across.project(target, guide.anchor));
}

/// `segments` + 1 points at equal steps along a polyline.
Points equally_spaced(const Points& line, int segments) {
  std::vector<double> reached{0};
  for (std::size_t k = 1; k < line.size(); ++k) {
    reached.push_back(reached.back() + (line[k] - line[k - 1]).norm());
  }
  Points points(segments + 1, line.front());
  points.back() = line.back();
  for (int n = 1, k = 1; n < segments && reached.back() > 0; ++n) {
    const double wanted = reached.back() * n / segments;
    while (reached[k] < wanted) ++k;
    const double share = (wanted - reached[k - 1]) / (reached[k] - reached[k - 1]);
    points[n] = line[k - 1] + share * (line[k] - line[k - 1]);
  }
  return points;
}

void project_inner(const Target& target, Guide guide, Points& line) {
  for (std::size_t k = 1; k + 1 < line.size(); ++k) {
    guide.anchor = line[k];
    line[k] = guide.project(target, line[k]);
  }
}

/// Equally spaced nodes on the target from `a` to `b`.
Points trace_edge(const Target& target, const Guide& guide, const Vec3& a, const Vec3& b,
                  int order) {
  Points line{a, b};
  while (count(line) <= order) {
    Points finer{a};
    for (std::size_t k = 1; k < line.size(); ++k) {
      finer.insert(finer.end(), {halfway(target, guide, line[k - 1], line[k]), line[k]});
    }
    line = std::move(finer);
  }
  for (int pass = 0; order > 2 && pass < kRespacings; ++pass) {
    line = equally_spaced(line, order);
    project_inner(target, guide, line);
  }
  return line;
}

/// The nodes of an edge, whose ends are placed already. One that is curved and close to the target
/// keeps its spacing, which the cells behind it were made to match.
Points place_edge(const Wall& wall, const Target& target, const Guide& guide,
                  const std::vector<Index>& nodes, const Points& positions) {
  const int order = count(nodes) - 1;
  const Vec3 &a = positions[nodes.front()], &b = positions[nodes.back()];
  const Vec3 &old_a = wall.points[nodes.front()], &old_b = wall.points[nodes.back()];
  Points carried(nodes.size(), a);
  carried.back() = b;
  double bulge = 0;
  for (int k = 1; k < order; ++k) {
    const double share = static_cast<double>(k) / order;
    const Vec3 offset = wall.points[nodes[k]] - old_a - share * (old_b - old_a);
    carried[k] = a + share * (b - a) + guide.freedom * offset;
    bulge = std::max(bulge, offset.norm());
  }
  if (bulge > 1e-6 * (b - a).norm()) {
    Points projected = carried;
    project_inner(target, guide, projected);
    const auto stays_close = [&](const Vec3& p, const Vec3& q) {
      return (p - q).norm() < bulge / 2;
    };
    if (std::equal(carried.begin(), carried.end(), projected.begin(), stays_close))
      return projected;
  }
  return trace_edge(target, guide, a, b, order);
}

void place_edges(const Wall& wall, const Target& target, const Coverage& coverage,
                 const Guides& guides, const Entities& entities, Points& positions) {
  // The edges of a surface are its hinges, and those of a curve its facets.
  const Index size = wall.is_curve() ? wall.facet_count() : count(wall.hinges);
  std::vector<std::vector<Index>> nodes(size);
  std::vector<Points> placed(size);
  const auto place = [&](Index e) {
    const Hinge hinge = wall.is_curve() ? Hinge{0, 0, {e, kNone}, 0, false} : wall.hinges[e];
    const auto [first, second] = hinge.facets;
    const std::vector<int>& edge = wall.layouts[first]->edges[hinge.edge];
    const bool covered =
        coverage.on_target[first] || (second != kNone && coverage.on_target[second]);
    if (edge.size() == 2 || !covered) return;
    for (const int n : edge) nodes[e].push_back(wall.boundary.nodes[first][n]);
    if (nodes[e].front() > nodes[e].back()) std::reverse(nodes[e].begin(), nodes[e].end());
    Guide guide = wall.is_curve() ? guides.of_facet(e) : guides.of_hinge(e);
    guide.entity = wall.is_curve() ? entities.of_facet(e) : entities.of_hinge(e);
    guide.home = positions[nodes[e].front()];
    placed[e] = place_edge(wall, target, guide, nodes[e], positions);
  };
  parallel_for(size, place, 64);
  for (Index e = 0; e < size; ++e) {
    for (std::size_t k = 0; k < nodes[e].size(); ++k) positions[nodes[e][k]] = placed[e][k];
  }
}

void place_inner_nodes(const Wall& wall, const Target& target, const Guide& guide, Index facet,
                       Points& positions) {
  const FacetLayout& layout = *wall.layouts[facet];
  const Span<Index> nodes = wall.boundary.nodes[facet];
  Eigen::Matrix3Xd motion(3, count(nodes));
  for (int n = 0; n < count(nodes); ++n)
    motion.col(n) = positions[nodes[n]] - wall.points[nodes[n]];
  for (int k = 0; k < count(layout.inner); ++k) {
    const Index node = nodes[layout.inner[k]];
    Guide own = guide;
    own.anchor = wall.points[node] + motion * layout.blend.col(k);
    positions[node] = own.project(target, own.anchor);
  }
}

}  // namespace

Projection project(const Wall& wall, const Target& target, const Coverage& coverage,
                   double feature_angle) {
  Projection result{wall.points, Flags(wall.points.size(), 0)};
  const Guides guides(wall, target, coverage, feature_angle);
  const Points vertices = place_vertices(wall, target, coverage, guides);
  const Entities entities(wall, target, coverage);
  for (Index k = 0; k < count(vertices); ++k)
    result.positions[guides.vertices()[k]] =
        entities.place_of(guides.vertices()[k]).value_or(vertices[k]);
  result.sliding = entities.sliding();
  place_edges(wall, target, coverage, guides, entities, result.positions);
  const auto place_inside = [&](Index facet) {
    if (!coverage.on_target[facet] || wall.layouts[facet]->inner.empty()) return;
    Guide guide = guides.of_facet(facet);
    guide.entity = entities.of_facet(facet);
    guide.home = result.positions[wall.corners[facet][0]];
    place_inner_nodes(wall, target, guide, facet, result.positions);
  };
  parallel_for(wall.facet_count(), place_inside, 64);
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    for (const Index node : wall.boundary.nodes[facet])
      result.on_target[node] |= coverage.on_target[facet];
  }
  return result;
}

}  // namespace rbfmesh
