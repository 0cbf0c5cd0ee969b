#include "Core/layers/line_steps.h"

#include <algorithm>

#include "Core/quality/inspector.h"
#include "Core/quality/polytope.h"

namespace rbfmesh {
namespace {

/// Cosines. A layer rises at 45 degrees from a square corner, and goes on all but straight.
constexpr double kSteep = 0.5, kStraight = 0.9, kAhead = 0.1;

bool holds(Span<Index> list, Index value) {
  return std::find(list.begin(), list.end(), value) != list.end();
}

Lists edge_neighbours(const Mesh& mesh) {
  std::vector<std::vector<Index>> found(mesh.point_count());
  std::vector<Index> loop;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int side = 0; side < mesh.side_count(cell); ++side) {
      mesh.side_corners(cell, side, loop);
      for (std::size_t k = 0; k < loop.size(); ++k) {
        const Index from = loop[k], to = loop[(k + 1) % loop.size()];
        if (from != to && !holds(found[from], to)) found[from].push_back(to);
      }
    }
  }
  Lists neighbours;
  for (std::vector<Index>& list : found) {
    std::sort(list.begin(), list.end());
    neighbours.push_back(list);
  }
  return neighbours;
}

Patches outlined_patches(const Boundary& boundary, const AdaptOptions& options) {
  std::vector<Index> labels(boundary.facet_count(), kNone);
  for (Index k = 0; k < count(options.conditions.patches); ++k) {
    for (const Index facet : options.conditions.patches[k].facets) labels.at(facet) = k;
  }
  return find_labelled_patches(boundary, options.feature_angle, labels);
}

}  // namespace

LineSteps::LineSteps(const Domain& domain, const AdaptOptions& options)
    : domain_(domain),
      neighbours_(edge_neighbours(domain.mesh())),
      patches_(outlined_patches(domain.boundary, options)),
      places_(domain.rest().size(), kNone) {
  for (Index k = 0; k < count(domain.boundary.points); ++k)
    places_[domain.boundary.mesh_points[k]] = k;
}

std::vector<Index> LineSteps::corners(Index facet) const {
  std::vector<Index> points;
  domain_.mesh().side_corners(domain_.boundary.cells[facet], domain_.boundary.sides[facet], points);
  return points;
}

double LineSteps::width(Index facet) const {
  const std::vector<Index> loop = corners(facet);
  const std::array<bool, 3>& is_flat = domain_.inspector->setting().flat_axes.is_flat;
  const Vec3 solved(!is_flat[0], !is_flat[1], !is_flat[2]);
  double longest = 0;
  for (const Index from : loop) {
    for (const Index to : loop)
      longest = std::max(longest, way({from, to}).cwiseProduct(solved).norm());
  }
  if (loop.size() == 2 || solved.sum() < 3) return longest;
  return (loop.size() == 3 ? 2 : M_SQRT2) * area_vector(domain_.rest(), loop).norm() / longest;
}

std::vector<Edge> LineSteps::rising_in_prism(Index facet) const {
  const std::vector<Index> base = corners(facet);
  const Span<Index> nodes = domain_.mesh().cells[domain_.boundary.cells[facet]];
  if (nodes.size() != 2 * base.size()) return {};
  std::vector<Edge> edges;
  std::vector<Index> tops;
  for (const Index corner : base) {
    for (const Index other : neighbours_[corner]) {
      if (!holds(nodes, other) || holds(base, other)) continue;
      if (holds(tops, other) || way({corner, other}).isZero(0)) return {};
      edges.emplace_back(corner, tops.emplace_back(other));
    }
    if (edges.empty() || edges.back().first != corner) return {};
  }
  return edges;
}

std::vector<Edge> LineSteps::rising_thinly(Index facet) const {
  const std::vector<Index> base = corners(facet);
  const Vec3 along = way({base[0], base[1]}).normalized();
  const Vec3 normal = area_vector(domain_.rest(), base).normalized();
  const double longest = kThin * width(facet);
  std::vector<Edge> edges;
  for (const Index corner : base) {
    std::pair<double, Index> best{kSteep, kNone};
    for (const Index other : neighbours_[corner]) {
      const Vec3 edge = way({corner, other});
      if (edge.isZero(0) || edge.norm() > longest || holds(base, other)) continue;
      const double rise = base.size() == 2 ? edge.cross(along).norm() : std::abs(edge.dot(normal));
      if (may_move(other, corner)) best = std::max(best, {rise / edge.norm(), other});
    }
    if (best.second != kNone) edges.emplace_back(corner, best.second);
  }
  // A layer's cell has no other nodes.
  const Span<Index> nodes = domain_.mesh().cells[domain_.boundary.cells[facet]];
  const bool is_layer = std::all_of(nodes.begin(), nodes.end(), [&](Index node) {
    return holds(base, node) || std::any_of(edges.begin(), edges.end(),
                                            [&](const Edge& edge) { return edge.second == node; });
  });
  return is_layer ? edges : std::vector<Edge>();
}

Index LineSteps::across(const Edge& edge) const {
  const Index from = edge.first, to = edge.second;
  const Span<Index> cells = domain_.connectivity.cells_of_point[to];
  Index found = kNone;
  for (const Index other : neighbours_[to]) {
    const bool shares_cell = std::any_of(cells.begin(), cells.end(), [&](Index cell) {
      return holds(domain_.mesh().cells[cell], from) && holds(domain_.mesh().cells[cell], other);
    });
    if (shares_cell) continue;
    if (found != kNone || !(way({to, other}).dot(way(edge)) > 0)) return kNone;
    found = other;
  }
  return found;
}

Index LineSteps::thinly_ahead(const Edge& edge, double width) const {
  const Vec3 ahead = way(edge).normalized();
  std::pair<double, Index> best{kStraight, kNone};
  for (const Index other : neighbours_[edge.second]) {
    const Vec3 next = way({edge.second, other});
    if (next.norm() <= kThin * width) best = std::max(best, {next.normalized().dot(ahead), other});
  }
  return best.second;
}

std::vector<Edge> LineSteps::beside(const Edge& edge) const {
  std::vector<Edge> found;
  for (const Index from : neighbours_[edge.first]) {
    if (from == edge.second) continue;
    for (const Index to : neighbours_[edge.second]) {
      if (to != edge.first && holds(neighbours_[from], to)) found.emplace_back(from, to);
    }
  }
  return found;
}

Index LineSteps::first_kink(const std::vector<Index>& line) const {
  // In radians, and against the bends beside it, which on a curve are about the same.
  constexpr double kLeastBend = 0.01, kSudden = 4;
  const std::array<bool, 3>& is_flat = domain_.inspector->setting().flat_axes.is_flat;
  const Index flat_sides = is_flat[0] || is_flat[1] || is_flat[2] ? 1 : 0;
  const auto bend = [&](Index n) {
    return n < 1 || n + 1 >= count(line) ? 0
                                         : (way({line[n], line[n + 1]}).normalized() -
                                            way({line[n - 1], line[n]}).normalized())
                                               .norm();
  };
  for (Index n = 1; n + 1 < count(line); ++n) {
    if (count(patches_of(line[n])) > flat_sides &&
        bend(n) > std::max({kLeastBend, kSudden * bend(n - 1), kSudden * bend(n + 1)}))
      return n;
  }
  return kNone;
}

Span<Index> LineSteps::patches_of(Index point) const {
  return places_[point] != kNone ? patches_.of_point[places_[point]] : Span<Index>();
}

bool LineSteps::is_open(const Edge& edge) const {
  const Span<Index> others = neighbours_[edge.second];
  const auto is_free = [&](Index other) { return may_move(edge.second, other); };
  const auto is_way_on = [&](Index other) {
    return is_free(other) &&
           way({edge.second, other}).normalized().dot(way(edge).normalized()) > kAhead;
  };
  return is_free(edge.first) &&
         (std::any_of(others.begin(), others.end(), is_way_on) ||
          (patches_of(edge.second).empty() && std::all_of(others.begin(), others.end(), is_free)));
}

bool LineSteps::may_move(Index point, Index other) const {
  const Span<Index> patches = patches_of(point);
  if (!std::all_of(patches.begin(), patches.end(),
                   [&](Index k) { return holds(patches_of(other), k); }))
    return false;
  const std::vector<Index>& regions = domain_.mesh().regions;
  const Span<Index> cells = domain_.connectivity.cells_of_point[point];
  return regions.empty() || std::all_of(cells.begin(), cells.end(), [&](Index cell) {
           return std::any_of(cells.begin(), cells.end(), [&](Index shared) {
             return regions[shared] == regions[cell] && holds(domain_.mesh().cells[shared], other);
           });
         });
}

}  // namespace rbfmesh
