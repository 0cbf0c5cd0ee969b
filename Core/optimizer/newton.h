// Newton's method, with conjugate gradients for its steps. It serves every level of the optimiser.
#pragma once

#include "Core/adapt_result.h"
#include "Core/optimizer/objective.h"
#include "Core/support/deadline.h"

namespace rbfmesh {

/// What stops a level's solves early, and where their work is counted.
struct Budget {
  Deadline& deadline;
  LevelEffort& spent;
};

struct NewtonLimits {
  int steps;
  double step_size;    ///< It has converged when a full step is smaller than this.
  double gain = 0;     ///< Or when a step takes less than this share off the energy.
  double damping = 0;  ///< That of HessianMix, over the last step's gain for each unknown.
};

struct NewtonResult {
  EnergyValue value;
  bool converged;
  int iterations = 0;  ///< Of the last step's conjugate gradients.
};

/// Hears of each step's state and size.
using StepObserver = std::function<void(const Objective::State&, double)>;

/// Far from the minimum the Hessian is blended with its semidefinite part, as far as it takes to
/// keep the steps sound, and damped on request. Does nothing if the energy at `state` is infinite.
/// Collective.
NewtonResult minimize(Objective& objective, Objective::State& state, const NewtonLimits& limits,
                      const Budget& budget, const StepObserver& observe = nullptr);

/// Solves Hessian x = -gradient, until the residual has fallen to `tolerance` of the first.
LinearSolve newton_step(const Objective& objective, const Points& gradient, const HessianMix& mix,
                        double tolerance, const Budget& budget);

/// Moves `state` by `steps` if that lowers the energy, and says whether it did. Collective.
bool try_guess(Objective& objective, Objective::State& state, const Points& steps);

}  // namespace rbfmesh
