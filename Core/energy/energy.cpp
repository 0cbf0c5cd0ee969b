#include "Core/energy/energy.h"

#include <cmath>
#include <numeric>

#include "Core/support/parallel.h"

namespace rbfmesh {

EnergyValue Energy::evaluate(const Points& offsets, Points& forces, Hessian& hessian) const {
  forces = zero_points(count(offsets));
  std::vector<Flags> active(terms_.size());
  EnergyValue here;
  for (Index k = 0; k < count(terms_) && std::isfinite(here.energy); ++k)
    here = here + terms_[k]->add_gradient(offsets, forces, active[k]);
  const std::vector<EnergyValue> of_ranks = all_gather(partition_->ranks(), std::vector{here});
  const EnergyValue value = std::accumulate(of_ranks.begin(), of_ranks.end(), EnergyValue());
  if (std::isfinite(value.energy)) {
    hessian.terms_ = terms_;
    hessian.offsets_ = offsets;
    hessian.active_ = std::move(active);
  }
  return value;
}

Points Hessian::product(const HessianMix& mix, const Points& moves) const {
  Points forces = zero_points(count(offsets_));
  for (Index k = 0; k < count(terms_); ++k)
    terms_[k]->add_product({offsets_, active_[k]}, mix, moves, forces);
  return forces;
}

void Hessian::assemble(const HessianMix& mix, HessianSink& sink) const {
  for (Index k = 0; k < count(terms_); ++k)
    terms_[k]->add_hessian({offsets_, active_[k]}, mix, sink);
}

}  // namespace rbfmesh
