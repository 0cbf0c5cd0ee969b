#include "Core/smoothing/smoothers.h"

#include <algorithm>

#include "Core/support/parallel.h"

namespace rbfmesh {

Points neighbour_means(const Connectivity& cells, const Flags& is_free, const Points& points) {
  Points moved = points;
  parallel_for(count(points), [&](Index point) {
    if (!is_free[point]) return;
    Vec3 sum = Vec3::Zero();
    int others = 0;
    for (const Index neighbour : cells.neighbours[point]) {
      sum += points[neighbour] - points[point];
      others += static_cast<int>(neighbour != point);
    }
    if (others > 0) moved[point] += sum / others;
  });
  return moved;
}

std::vector<double> site_distances(const Domain& domain, const PointTree& sites,
                                   const Points& points, double alpha) {
  std::vector<double> mu = nearest_distances(sites, points, domain.groups);
  for (double& distance : mu) {
    if (distance <= alpha) distance = 0;
  }
  return mu;
}

std::vector<double> lowered_epsilons(std::vector<double> epsilons, const std::vector<double>& rates,
                                     double delta, double first) {
  parallel_for(count(epsilons), [&](Index point) {
    epsilons[point] = std::max(1e-6 * first, epsilons[point] - delta * rates[point]);
  });
  return epsilons;
}

}  // namespace rbfmesh
