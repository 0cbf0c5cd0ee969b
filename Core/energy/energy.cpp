#include "Core/energy/energy.h"

#include <numeric>

#include "Core/support/parallel.h"

namespace rbfmesh {

EnergyValue Energy::evaluate(const Points& offsets, Points& forces) const {
  forces = zero_points(count(offsets));
  EnergyValue here;
  for (const auto& term : terms_) here = here + term->add_gradient(offsets, forces);
  const std::vector<EnergyValue> of_ranks = all_gather(partition_->ranks(), std::vector{here});
  return std::accumulate(of_ranks.begin(), of_ranks.end(), EnergyValue());
}

Points Energy::product(const Points& offsets, double blend, const Points& moves) const {
  Points forces = zero_points(count(offsets));
  for (const auto& term : terms_) term->add_product(offsets, blend, moves, forces);
  return forces;
}

void Energy::assemble(const Points& offsets, double blend, HessianSink& sink) const {
  for (const auto& term : terms_) term->add_hessian(offsets, blend, sink);
}

}  // namespace rbfmesh
