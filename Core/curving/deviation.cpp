#include "Core/curving/deviation.h"

#include <algorithm>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

enum class Where { AtNodes, BetweenNodes };

/// The greatest of `floor` and the distances of one facet's nodes or samples.
double facet_distance(const Wall& wall, const Target& target, Index facet, const Points& positions,
                      Where where, double floor) {
  const Span<Index> nodes = wall.boundary.nodes[facet];
  const Eigen::MatrixXd& samples = wall.layouts[facet]->samples;
  const Vec3& origin = positions[nodes[0]];
  Points places(where == Where::AtNodes ? nodes.size() : samples.cols(), origin);
  for (int n = 1; n < count(nodes); ++n) {
    if (where == Where::AtNodes) {
      places[n] = positions[nodes[n]];
      continue;
    }
    const Vec3 offset = positions[nodes[n]] - origin;
    for (int k = 0; k < count(places); ++k) places[k] += samples(n, k) * offset;
  }
  return target.greatest_distance(places, floor);
}

double greatest_distance(const Wall& wall, const Target& target, const std::vector<Index>& facets,
                         const Points& positions, Where where) {
  // A floor found on a few facets shortens the searches of all.
  constexpr Index kGrain = 512;
  double floor = 0;
  for (Index k = 0; k < count(facets); k += kGrain / 8) {
    check_cancelled();
    floor = facet_distance(wall, target, facets[k], positions, where, floor);
  }
  std::vector<double> greatest(count(facets) / kGrain + 1, floor);
  parallel_chunks(count(facets), kGrain, [&](Index begin, Index end) {
    double& most = greatest[begin / kGrain];
    for (Index k = begin; k < end; ++k) {
      check_cancelled();
      most = facet_distance(wall, target, facets[k], positions, where, most);
    }
  });
  return *std::max_element(greatest.begin(), greatest.end());
}

std::vector<Index> own_facets(const Wall& wall, const Coverage& coverage) {
  std::vector<Index> own;
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    if (coverage.on_target[facet] && wall.boundary.cells[facet] != kNone) own.push_back(facet);
  }
  return own;
}

}  // namespace

double distance_between_nodes(const Wall& wall, const Target& target, const Coverage& coverage,
                              const Points& positions, const Partition& partition) {
  return partition.max(
      greatest_distance(wall, target, own_facets(wall, coverage), positions, Where::BetweenNodes));
}

Deviation measure_deviation(const Wall& wall, const Target& target, const Coverage& coverage,
                            const Points& positions, const Partition& partition) {
  return measure_deviation(wall, target, coverage, wall.points, positions, partition);
}

Deviation measure_deviation(const Wall& wall, const Target& target, const Coverage& coverage,
                            const Points& rest, const Points& positions,
                            const Partition& partition) {
  const std::vector<Index> own = own_facets(wall, coverage);
  const auto measure = [&](const Points& points, Where where) {
    return partition.max(greatest_distance(wall, target, own, points, where));
  };
  return {measure(rest, Where::BetweenNodes), measure(positions, Where::AtNodes),
          measure(positions, Where::BetweenNodes)};
}

}  // namespace rbfmesh
