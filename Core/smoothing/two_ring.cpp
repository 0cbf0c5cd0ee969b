#include "Core/smoothing/two_ring.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kRingGrain = 256;

/// exp(-sigma |q[k] - q[j]|), as a product of two factors worked out once for each point, unless
/// only a `few` values are needed.
class Falloff {
 public:
  Falloff(const std::vector<double>& q, double sigma, bool few = false) : q_(q), sigma_(sigma) {
    if (few || sigma > 300) return;  // beyond that the factors would overflow
    factors_.resize(q.size());
    parallel_for(count(q), [&](Index i) {
      factors_[i] = {std::exp(sigma * q[i]), std::exp(-sigma * q[i])};
    });
  }

  double operator()(Index j, Index k) const {
    if (factors_.empty()) return std::exp(-sigma_ * std::abs(q_[k] - q_[j]));
    return std::min(factors_[j].first * factors_[k].second, factors_[k].first * factors_[j].second);
  }

 private:
  const std::vector<double>& q_;
  double sigma_;
  std::vector<std::pair<double, double>> factors_;
};

/// For each point, reduce(point, the points of its 2-ring); 0 if there are none.
template <class Reduce>
std::vector<double> over_rings(const Connectivity& cells, const Flags& wanted,
                               const Reduce& reduce) {
  std::vector<double> result(cells.neighbours.size());
  const auto visit = [&](Index point) {
    if (!wanted.empty() && !wanted[point]) return;
    const Span<Index> ring = union_of(cells.neighbours, cells.neighbours[point], count(result));
    if (!ring.empty()) result[point] = reduce(point, ring);
  };
  parallel_for(count(result), visit, kRingGrain);
  return result;
}

}  // namespace

std::vector<double> vertex_quality(const Connectivity& cells, const std::vector<double>& quality) {
  return cells.ring_cells.means(cells.cells_of_point, cells.neighbours, quality);
}

std::vector<double> ring_sums(const Connectivity& cells, const std::vector<double>& q, double sigma,
                              const std::vector<double>& theta) {
  const Falloff gamma(q, sigma);
  return over_rings(cells, {}, [&](Index j, Span<Index> ring) {
    double sum = 0;
    for (const Index k : ring) sum += theta[k] * gamma(j, k);
    return sum;
  });
}

std::vector<double> ring_means(const Connectivity& cells, const std::vector<double>& q,
                               double sigma, const Flags& wanted) {
  const Falloff gamma(q, sigma, !wanted.empty());
  return over_rings(cells, wanted, [&](Index j, Span<Index> ring) {
    double sum = 0;
    for (const Index k : ring) sum += gamma(j, k);
    return sum / count(ring);
  });
}

double typical_ring_size(const Domain& domain) { return domain.dimension == 2 ? 19 : 65; }

}  // namespace rbfmesh
