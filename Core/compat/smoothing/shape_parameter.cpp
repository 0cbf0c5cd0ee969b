#include "Core/smoothing/shape_parameter.h"

#include <algorithm>

#include "Core/smoothing/two_ring.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

std::vector<double> distances_of(const Flags& wanted, const PointTree& sites,
                                 const Points& points) {
  std::vector<double> distances(points.size());
  parallel_for(count(points), [&](Index point) {
    if (wanted[point]) distances[point] = sites.distance(points[point]);
  });
  return distances;
}

}  // namespace

std::vector<double> epsilon_rates(const Domain& domain, const Connectivity& cells,
                                  const std::vector<Role>& roles, const PointTree& sites,
                                  const Points& points, const std::vector<double>& vertex_quality,
                                  const AdaptOptions& options, const Flags& wanted) {
  std::vector<double> mu = wanted.empty() ? nearest_distances(sites, points, domain.groups)
                                          : distances_of(wanted, sites, points);
  std::vector<double> rates;
  for (double& distance : mu) {
    if (distance <= options.boundary_thickness) distance = 0;
  }
  if (options.method == Method::Paper) {
    rates = ring_sums(cells, vertex_quality, options.falloff, mu);
  } else {
    rates = ring_means(cells, vertex_quality, options.falloff, wanted);
    const double terms = typical_ring_size(domain);
    parallel_for(count(rates), [&](Index point) {
      rates[point] *= roles[point] == Role::Free ? terms * mu[point] : 0;
    });
  }
  domain.partition.synchronize(rates);
  return rates;
}

std::vector<double> lowered(std::vector<double> epsilons, const std::vector<double>& rates,
                            double delta, double floor) {
  parallel_for(count(epsilons), [&](Index point) {
    epsilons[point] = std::max(floor, epsilons[point] - delta * rates[point]);
  });
  return epsilons;
}

}  // namespace rbfmesh
