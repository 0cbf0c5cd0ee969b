// An energy as a function of the unknowns of a space.
#pragma once

#include "Core/linear/conjugate_gradients.h"
#include "Core/optimizer/search_space.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// All calls are collective.
class Objective {
 public:
  using State = SearchSpace::State;

  /// Keeps a reference to `space`.
  Objective(SearchSpace& space, Energy energy) : space_(space), energy_(std::move(energy)) {}

  const SearchSpace& space() const { return space_; }

  /// Sets `gradient`, unless the energy is infinite. The calls below refer to the last state that
  /// had a finite energy, which must be the last one evaluated.
  EnergyValue evaluate(const State& state, Points& gradient);
  /// It refers to this object.
  LinearSystem hessian(const HessianMix& mix) const;
  /// How the gradient changes when the nodes make `moves`, which the space need not allow.
  Points response(const Points& moves, const HessianMix& mix) const;
  void update_preconditioner(const HessianMix& mix, int iterations) {
    space_.update_preconditioner(hessian_, mix, iterations);
  }

  /// The steps by which a minimum moves, by the implicit function theorem. The nodes are `carried`
  /// along with no step, and the gradient changes by `forces` where they stay. The tape refers to
  /// this object, and throws InvalidInput if a solve fails. For one rank.
  Variation differentiate(Tape& tape, Index unknowns, Variation carried, Variation forces) const;

 private:
  SearchSpace& space_;
  Energy energy_;
  Hessian hessian_;
  std::vector<Mat3> curvatures_;
};

}  // namespace rbfmesh
