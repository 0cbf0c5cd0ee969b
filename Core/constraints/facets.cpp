#include "Core/constraints/facets.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <limits>

#include "Core/constraints/anchors.h"
#include "Core/quality/polytope.h"
#include "Core/rbf/sites.h"

namespace rbfmesh {
namespace {

FacetShape shape_of(const Domain& domain, Index facet) {
  const Boundary& boundary = domain.boundary;
  const Points& at = boundary.points;
  const Span<Index> corners = boundary.corners[facet];
  const Index cell = boundary.cells[facet];
  const Vec3 area = corners.size() == 2
                        ? (at[corners[1]] - at[corners[0]]).cross(domain.orientation.normal(cell))
                        : area_vector(at, corners);
  FacetShape shape{mean_of(at, corners),
                   domain.orientation.signs[cell] * area.normalized(),
                   area.norm(),
                   0,
                   0,
                   std::numeric_limits<double>::infinity()};
  for (const Index node : boundary.nodes[facet])
    shape.twist = std::max(shape.twist, std::abs(shape.normal.dot(at[node] - shape.centre)));
  const Span<Index> nodes = domain.mesh().cells[cell];
  const Shape kind = domain.mesh().element(cell).shape();
  const Index cell_corners = is_polytope(kind) ? count(nodes) : count(topology(kind).corners);
  for (const Index a : corners) {
    for (const Index b : corners) shape.diameter = std::max(shape.diameter, (at[a] - at[b]).norm());
  }
  for (Index k = 0; k < cell_corners; ++k) {
    const auto is_it = [&](Index corner) { return boundary.mesh_points[corner] == nodes[k]; };
    if (std::any_of(corners.begin(), corners.end(), is_it)) continue;
    if (const Index place = place_of_key(boundary.keys, domain.partition.key(nodes[k]));
        place != kNone)
      shape.behind = place;
    for (const Index corner : corners)
      shape.height = std::min(shape.height, (domain.rest()[nodes[k]] - at[corner]).norm());
  }
  return shape;
}

/// Whether a facet has nodes besides its corners, and is a plane in its reference cell. A pyramid's
/// triangles are not.
bool is_curved(const PlacedFacets& facets, Index facet) {
  const std::size_t corners = facets.boundary.corners[facet].size();
  return facets.boundary.nodes[facet].size() > corners &&
         (corners == 4 ||
          facets.mesh.element(facets.boundary.cells[facet]).shape() != Shape::Pyramid);
}

/// A facet as a side of a reference cell, or as the whole of a 2D one.
class FacetMap {
 public:
  FacetMap(const PlacedFacets& facets, Index facet)
      : points_(facets.points),
        nodes_(facets.boundary.nodes[facet]),
        element_(facets.mesh.element(facets.boundary.cells[facet])),
        places_(facets.boundary.sides[facet] == kNone
                    ? all_indices(count(nodes_))
                    : element_.side_nodes(facets.boundary.sides[facet])) {}

  Vec3 reference(Index node) const {
    return element_
        .nodes()[places_[std::find(nodes_.begin(), nodes_.end(), node) - nodes_.begin()]];
  }
  Weights weights(const Vec3& reference) const {
    const Eigen::VectorXd all = element_.weights(reference);
    Weights weights;
    for (Index k = 0; k < count(nodes_); ++k) weights.emplace_back(nodes_[k], all[places_[k]]);
    return weights;
  }
  /// Where a reference point lies, less `origin`.
  Vec3 offset(const Vec3& reference, const Vec3& origin) const {
    Vec3 sum = Vec3::Zero();
    for (const auto& [node, weight] : weights(reference)) sum += weight * (points_[node] - origin);
    return sum;
  }

 private:
  const Points& points_;
  Span<Index> nodes_;
  const Element& element_;
  std::vector<int> places_;
};

}  // namespace

std::vector<FacetShape> facet_shapes(const Domain& domain) {
  std::vector<Index> own;
  for (Index facet = 0; facet < domain.boundary.facet_count(); ++facet) {
    if (domain.boundary.cells[facet] != kNone) own.push_back(facet);
  }
  std::vector<FacetShape> shapes(own.size());
  parallel_for(
      count(own), [&](Index k) { shapes[k] = shape_of(domain, own[k]); }, 512);
  return all_gather(domain.partition.ranks(), std::move(shapes));
}

Weights without_traces(Weights weights) {
  const auto is_trace = [](const auto& entry) { return std::abs(entry.second) <= 1e-7; };
  weights.erase(std::remove_if(weights.begin(), weights.end(), is_trace), weights.end());
  double kept = 0;
  for (const auto& [point, weight] : weights) kept += weight;
  for (auto& [point, weight] : weights) weight /= kept;
  return weights;
}

SimplexSet simplices_of(const Boundary& boundary, const Flags& chosen) {
  SimplexSet set;
  for (Index s = 0; s < boundary.simplices.size(); ++s) {
    if (!chosen[boundary.simplex_facets[s]]) continue;
    set.simplices.push_back(boundary.simplices[s]);
    set.facets.push_back(boundary.simplex_facets[s]);
  }
  return set;
}

Weights facet_weights(const Domain& domain, Index facet, Span<Index> simplex, const Vec3& at) {
  return facet_weights({domain.mesh(), domain.boundary, domain.boundary.points}, facet, simplex,
                       at);
}

Weights facet_weights(const PlacedFacets& facets, Index facet, Span<Index> simplex,
                      const Vec3& at) {
  const Points& points = facets.points;
  const Vec3 start = barycentric(points, simplex, at);
  const bool bilinear = facets.boundary.corners[facet].size() == 4 &&
                        !is_polytope(facets.mesh.element(facets.boundary.cells[facet]).shape());
  if (!bilinear && !is_curved(facets, facet)) {
    Weights weights;
    for (Index k = 0; k < count(simplex); ++k) weights.emplace_back(simplex[k], start[k]);
    return weights;
  }
  // A chord method, with the simplex for the facet's tangent.
  const FacetMap map(facets, facet);
  const auto reference_at = [&](const Vec3& shares) {
    Vec3 sum = Vec3::Zero();
    for (Index k = 0; k < count(simplex); ++k) sum += shares[k] * map.reference(simplex[k]);
    return sum;
  };
  Vec3 shares = start;
  for (int step = 0; step < 60; ++step) {
    const Vec3 change = barycentric(points, simplex, at + map.offset(reference_at(shares), at));
    shares -= change - start;
    if ((change - start).norm() < 1e-15 || shares.norm() > 10) break;
  }
  return map.weights(reference_at(shares.norm() > 10 ? start : shares));
}

Bulges edge_bulges(const Domain& domain) {
  struct Edge {
    Index first, second;
    Vec3 bulge;
  };
  const Boundary& boundary = domain.boundary;
  const PlacedFacets facets{domain.mesh(), boundary, boundary.points};
  std::vector<Edge> edges;
  for (Index s = 0; s < boundary.simplices.size(); ++s) {
    const Index facet = boundary.simplex_facets[s];
    if (boundary.cells[facet] == kNone || !is_curved(facets, facet)) continue;
    if (s % 256 == 0) check_cancelled();
    const FacetMap map(facets, facet);
    const Span<Index> simplex = boundary.simplices[s];
    for (std::size_t k = 0; k < (simplex.size() == 2 ? 1 : 3); ++k) {
      const auto [a, b] = std::minmax(simplex[k], simplex[(k + 1) % simplex.size()]);
      edges.push_back({a, b,
                       map.offset((map.reference(a) + map.reference(b)) / 2,
                                  (boundary.points[a] + boundary.points[b]) / 2)});
    }
  }
  Bulges bulges;
  for (const Edge& edge : all_gather(domain.partition.ranks(), std::move(edges)))
    bulges.try_emplace({edge.first, edge.second}, edge.bulge);
  return bulges;
}

}  // namespace rbfmesh
