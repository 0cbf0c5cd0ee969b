#include "Core/optimizer/objective.h"

#include <cmath>

#include "Core/derivative/arguments.h"
#include "Core/optimizer/tuning.h"

namespace rbfmesh {

EnergyValue Objective::evaluate(const State& state, Points& gradient) {
  Points forces;
  EnergyValue value = energy_.evaluate(state.offsets, forces, hessian_);
  if (!std::isfinite(value.energy)) {
    value.energy = std::numeric_limits<double>::infinity();
    return value;
  }
  space_.linearize(state);
  gradient = space_.reduce(forces);
  curvatures_ = space_.curvatures(state, forces);
  return value;
}

Points Objective::response(const Points& moves, const HessianMix& mix) const {
  Points forces = hessian_.product(mix, moves);
  return space_.reduce(forces);
}

LinearSystem Objective::hessian(const HessianMix& mix) const {
  const auto times = [this, mix](const Points& steps) {
    Points product = response(space_.expand(steps), mix);
    parallel_for(count(curvatures_),
                 [&](Index k) { product[k] += mix.blend * (curvatures_[k] * steps[k]); });
    return product;
  };
  return {times, [this](const Points& gradient) { return space_.precondition(gradient); },
          [this](const Points& a, const Points& b) { return space_.dot(a, b); }};
}

Variation Objective::differentiate(Tape& tape, Index unknowns, Variation carried,
                                   Variation forces) const {
  const auto product = [this](const Points& moves) { return hessian_.product({}, moves); };
  const Variation pull = tape.zero(forces.size);
  tape.add(pull, tape.map(forces.size, carried, LinearMap{product, product}), -1);
  tape.add(pull, forces, -1);
  const auto solve = [this](Points side) {
    LinearSolve found =
        conjugate_gradients(hessian({}), std::move(side), kTuning.derivative_tolerance,
                            [](int done) { return done < kTuning.most_iterations; });
    if (!found.converged) {
      refuse_derivative(
          "the optimised mesh is not at a strict minimum of its energy. Make the motion smaller, "
          "or set Optimization to Off.");
    }
    return std::move(found.solution);
  };
  return tape.map(
      unknowns, pull,
      LinearMap{[this, solve](Points on_nodes) { return solve(space_.reduce(on_nodes)); },
                [this, solve](const Points& weights) { return space_.expand(solve(weights)); }});
}

}  // namespace rbfmesh
