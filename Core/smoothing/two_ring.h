// The paper's sums over the 2-ring of each vertex (its sections 3.2.1 and 3.2.2).
//
// Under a Partition the results are right for the points of this rank's own cells.
#pragma once

#include "Core/domain/domain.h"

namespace rbfmesh {

/// For each point, the mean quality of the cells that touch it or one of its neighbours; 0 for a
/// point that no cell uses.
std::vector<double> vertex_quality(const Connectivity& cells, const std::vector<double>& quality);

/// For each point j, the sum of theta[k] exp(-sigma |q[k] - q[j]|) over j and its 2-ring.
std::vector<double> ring_sums(const Connectivity& cells, const std::vector<double>& q, double sigma,
                              const std::vector<double>& theta);

/// For each point j, the mean of exp(-sigma |q[k] - q[j]|) over j and its 2-ring. If
/// `wanted` is given, the other points get 0.
std::vector<double> ring_means(const Connectivity& cells, const std::vector<double>& q,
                               double sigma, const Flags& wanted = {});

/// The number of points in a 2-ring inside a regular simplex mesh of the domain's dimension.
double typical_ring_size(const Domain& domain);

}  // namespace rbfmesh
