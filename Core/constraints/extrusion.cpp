#include <algorithm>
#include <cmath>

#include "Core/constraints/matches.h"
#include "Core/mesh/plane.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

constexpr double kOffPlane = 1e-3;  // of the thickness: as much as a text file may have rounded

struct Plane {
  Vec3 origin, normal;

  double height(const Vec3& point) const { return normal.dot(point - origin); }
};

Plane plane_of(const Points& points, const Vec3& inside) {
  const Frame frame = principal_frame(points);
  return {frame.origin, frame.normal() * (frame.normal().dot(inside - frame.origin) > 0 ? -1 : 1)};
}

/// The front and back, if every point lies on the plane of the largest patch or on one other.
std::optional<std::array<Plane, 2>> two_planes(const Domain& domain, const Patches& smooth,
                                               double& tolerance) {
  const Boundary& boundary = domain.boundary;
  std::vector<Index> sizes(smooth.count, 0);
  for (const Index patch : smooth.of_facet) ++sizes[patch];
  const auto largest = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
  Points on, off;
  for (Index point = 0; point < count(boundary.points); ++point) {
    const Span<Index> patches = smooth.of_point[point];
    if (std::count(patches.begin(), patches.end(), largest) > 0)
      on.push_back(boundary.points[point]);
  }
  const Plane front = plane_of(on, domain.centre);
  tolerance = 0;
  for (const Vec3& point : boundary.points)
    tolerance = std::max(tolerance, kOffPlane * std::abs(front.height(point)));
  for (const Vec3& point : boundary.points) {
    if (std::abs(front.height(point)) > tolerance) off.push_back(point);
  }
  if (off.size() < 3) return std::nullopt;
  const Plane back = plane_of(off, domain.centre);
  const auto is_on = [&](const Vec3& point) { return std::abs(back.height(point)) <= tolerance; };
  if (!std::all_of(off.begin(), off.end(), is_on)) return std::nullopt;
  return std::array{front, back};
}

}  // namespace

std::optional<Extrusion> find_extrusion(const Domain& domain, const std::vector<FacetShape>& shapes,
                                        const Patches& smooth) {
  const Boundary& boundary = domain.boundary;
  const Mesh& mesh = domain.mesh();
  if (domain.dimension != 3 ||
      boundary.facet_count() < 2 * domain.count_cells([](Index) { return true; }))
    return std::nullopt;
  double tolerance = 0;
  const auto planes = two_planes(domain, smooth, tolerance);
  if (!planes) return std::nullopt;
  const Plane &front = (*planes)[0], &back = (*planes)[1];
  Extrusion found{
      {Match::Kind::Extrusion, "front and back", rotation_between(front.normal, -back.normal)},
      {front.normal, back.normal},
      std::vector<int>(boundary.facet_count(), kNone),
      Flags(boundary.points.size(), 0)};
  std::vector<std::array<Index, 2>> ends(mesh.cell_count(), {kNone, kNone});
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    for (int side = 0; side < 2; ++side) {
      const Plane& plane = (*planes)[side];
      const auto is_on = [&](Index node) {
        return std::abs(plane.height(boundary.points[node])) <= tolerance;
      };
      const Span<Index> nodes = boundary.nodes[facet];
      if (shapes[facet].normal.dot(plane.normal) < 0.9 ||
          !std::all_of(nodes.begin(), nodes.end(), is_on))
        continue;
      found.side[facet] = side;
      found.match.facets.push_back(facet);
      if (boundary.cells[facet] != kNone) ends[boundary.cells[facet]][side] = facet;
    }
  }

  // Each point of a cell's back is the mirror image of one of its front.
  const Vec3 across = (front.normal - back.normal).normalized();
  const auto mirrored = [&](const Vec3& point) -> Vec3 {
    return point - across * back.height(point) / back.normal.dot(across);
  };
  std::vector<std::array<Index, 2>> pairs;
  bool sound = true;
  for (Index cell = 0; sound && cell < mesh.cell_count() && domain.partition.owns_cell(cell);
       ++cell) {
    const auto [first, second] = ends[cell];
    sound = first != kNone && second != kNone &&
            boundary.nodes[first].size() == boundary.nodes[second].size() &&
            mesh.element(cell).is_linear() + is_polytope(mesh.element(cell).shape()) > 0;
    for (std::size_t k = 0; sound && k < boundary.nodes[first].size(); ++k) {
      const Index point = boundary.nodes[first][k];
      const Vec3 image = mirrored(boundary.points[point]);
      const auto gap = [&](Index other) { return (boundary.points[other] - image).norm(); };
      const Span<Index> others = boundary.nodes[second];
      const Index nearest = *std::min_element(others.begin(), others.end(),
                                              [&](Index a, Index b) { return gap(a) < gap(b); });
      sound = gap(nearest) <= tolerance;
      pairs.push_back({nearest, point});
    }
  }
  if (domain.partition.any(!sound)) return std::nullopt;
  pairs = all_gather(domain.partition.ranks(), std::move(pairs));
  std::sort(pairs.begin(), pairs.end());
  for (const auto& [image, point] : pairs) {
    if (image == point || std::exchange(found.is_back[image], 1) != 0) continue;
    found.match.relations.push_back({image, {{point, 1}}});
  }
  return found;
}

}  // namespace rbfmesh
