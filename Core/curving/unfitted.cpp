#include "Core/curving/unfitted.h"

#include <algorithm>

#include "Core/constraints/facets.h"
#include "Core/curving/cut_planes.h"
#include "Core/curving/surface_samples.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kSamples = 2000;
/// Target that is further than this share of a facet's width from it has nothing fitted to it.
constexpr double kNear = 0.25;

/// The target's point that is furthest from the chords.
Vec3 furthest_point(const FacetTree& chords, const Points& points) {
  constexpr Index kGrain = 2048;
  std::vector<std::pair<double, Index>> best(count(points) / kGrain + 1, {-1, 0});
  parallel_chunks(count(points), kGrain, [&](Index begin, Index end) {
    const double greatest =
        chords.greatest_distance({&points[begin], static_cast<std::size_t>(end - begin)}, 0);
    best[begin / kGrain] = {greatest, begin};
  });
  const Index begin = std::max_element(best.begin(), best.end())->second;
  std::pair<double, Index> furthest{-1, begin};
  for (Index k = begin; k < std::min(begin + kGrain, count(points)); ++k)
    furthest = std::max(furthest, {chords.nearest(points[k]).distance, k});
  return points[furthest.second];
}

/// Whether the way to a point leaves the mesh through a wall at which the fitted `facet` ends.
bool leaves_through_end_wall(const Wall& wall, const Coverage& coverage, Index facet,
                             const Vec3& way) {
  for (const Index corner : wall.corners[facet]) {
    for (const Index other : wall.facets_of_corner[corner]) {
      if (!coverage.on_target[other] &&
          wall.patches.of_facet[other] != wall.patches.of_facet[facet] &&
          2 * wall.normals[other].dot(way) > way.norm())
        return true;
    }
  }
  return false;
}

}  // namespace

double distance_to_facet(const PlacedFacets& facets, Index facet, Span<Index> simplex,
                         const Vec3& point, const FacetTree::Nearest& near) {
  if (facets.boundary.cells[facet] == kNone) return 0;
  const Points& positions = facets.points;
  const Vec3 shares = barycentric(positions, simplex, point);
  if (near.distance > (positions[simplex[1]] - positions[simplex[0]]).norm() ||
      !(shares.minCoeff() >= -0.25))
    return near.distance;
  Vec3 miss = Vec3::Zero();
  for (const auto& [node, weight] : facet_weights(facets, facet, simplex, point))
    miss += weight * (positions[node] - point);
  // Past the rim of the facets, most of the distance is along them.
  Vec3 foot = Vec3::Zero();
  for (Index n = 0; n < count(simplex); ++n) foot += shares[n] * positions[simplex[n]];
  const bool is_past_rim = (foot - near.point).norm() > (foot - point).norm() + miss.norm();
  return is_past_rim ? near.distance : miss.norm();
}

void measure_from_target(const Mesh& mesh, const Wall& wall, const Target& target,
                         const Coverage& coverage, const Points& positions,
                         const Partition& partition, Deviation& deviation) {
  const SimplexSet fitted = simplices_of(wall.boundary, coverage.on_target);
  const FacetTree chords(positions, fitted.simplices);
  Points samples = sample_evenly(target.sheet().points, target.sheet().corners, kSamples).points;
  const Index even = count(samples);
  for (Vec3& sample : samples)
    sample = target.exact() != nullptr ? target.point_over(target.tree().nearest(sample), sample)
                                       : sample;
  samples.push_back(furthest_point(chords, target.sheet().points));

  std::vector<double> distances(samples.size(), 0), limits(samples.size());
  const auto measure = [&](Index k) {
    const FacetTree::Nearest near = chords.nearest(samples[k]);
    const Index facet = fitted.facets[near.simplex];
    limits[k] = kNear * wall.width(facet) +
                std::min(2 * deviation.between_nodes, kNear * wall.sizes[facet]);
    distances[k] = distance_to_facet({mesh, wall.boundary, positions}, facet,
                                     fitted.simplices[near.simplex], samples[k], near);
  };
  parallel_for(count(samples), measure, 64);
  partition.sum(distances);

  const auto furthest = std::max_element(distances.begin(), distances.end()) - distances.begin();
  deviation.from_target = distances[furthest];
  deviation.furthest = samples[furthest];
  Index unfitted = 0;
  std::optional<std::vector<CutPlane>> cuts;
  for (Index k = 0; k < count(samples); ++k) {
    if (distances[k] <= limits[k]) continue;
    ++unfitted;
    if (!cuts)
      cuts = find_cut_planes(wall.boundary, coverage.on_target, wall.plane_normal, kFeatureAngle);
    const FacetTree::Nearest near = chords.nearest(samples[k]);
    if (is_beyond(*cuts, samples[k]) ||
        leaves_through_end_wall(wall, coverage, fitted.facets[near.simplex],
                                samples[k] - near.point))
      continue;
    for (double* distance : {&deviation.before, &deviation.at_nodes, &deviation.between_nodes})
      *distance = std::max(*distance, distances[k]);
  }
  deviation.unfitted_share = std::min(1.0, static_cast<double>(unfitted) / std::max(even, 1));
}

}  // namespace rbfmesh
