// How fast each point's shape parameter falls (the paper's section 3.2.2).
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/domain/constraints.h"

namespace rbfmesh {

/// Collective. One iteration lowers each point's epsilon by delta times its rate.
///
/// With mu the distance to the nearest of `sites`, or 0 within alpha of it, the paper's rate at j
/// is the sum of mu[k] exp(-sigma |q[k] - q[j]|) over its 2-ring. That moves boundary points, and
/// the number of terms makes it rough. The robust method takes mu at j itself and the same number
/// of terms everywhere, and leaves all but Role::Free points alone. It may be asked for the
/// `wanted` points only, which are the same on all ranks; the others then get 0.
[[deprecated]] std::vector<double> epsilon_rates(const Domain& domain, const Connectivity& cells,
                                                 const std::vector<Role>& roles,
                                                 const PointTree& sites, const Points& points,
                                                 const std::vector<double>& vertex_quality,
                                                 const AdaptOptions& options,
                                                 const Flags& wanted = {});

/// `epsilons` less `delta` times `rates`, and no less than `floor`.
[[deprecated]] std::vector<double> lowered(std::vector<double> epsilons,
                                           const std::vector<double>& rates, double delta,
                                           double floor);

}  // namespace rbfmesh
