// The parts of one smoothing step (the paper's section 3.2.2) that both methods share.
#pragma once

#include "Core/domain/domain.h"
#include "Core/rbf/point_search.h"

namespace rbfmesh {

/// Laplace smoothing, which the paper compares its own with: each free point goes to the mean of
/// its neighbours, all at once.
Points neighbour_means(const Connectivity& cells, const Flags& is_free, const Points& points);

/// mu: each point's distance to the nearest of `sites`, or 0 within alpha of it.
std::vector<double> site_distances(const Domain& domain, const PointTree& sites,
                                   const Points& points, double alpha);

/// `epsilons` less `delta` times `rates`, and no less than a millionth of the `first`.
std::vector<double> lowered_epsilons(std::vector<double> epsilons, const std::vector<double>& rates,
                                     double delta, double first);

}  // namespace rbfmesh
