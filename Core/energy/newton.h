// Newton's method, with conjugate gradients for its steps.
#pragma once

#include <functional>

#include "Core/energy/mesh_energy.h"

namespace rbfmesh {

struct NewtonLimits {
  int steps;
  double stride;    ///< It has converged when a full step moves no node by this share of its cells.
  double gain = 0;  ///< Or when a step takes less than this share off the energy.
  double passes =
      std::numeric_limits<double>::infinity();  ///< Of the energy's, at which it gives up.
};

struct NewtonResult {
  PieceValue value;
  bool converged;
  int iterations = 0;  ///< Of the last step's conjugate gradients.
};

/// Hears of each step's state and stride.
using StepObserver = std::function<void(const MeshEnergy::State&, double)>;

/// Far from the minimum the Hessian is blended with its semidefinite part, as far as it takes to
/// keep the steps sound. Does nothing if the energy at `state` is infinite. Collective.
NewtonResult minimize_energy(MeshEnergy& energy, MeshEnergy::State& state,
                             const NewtonLimits& limits, const StepObserver& observe = nullptr);

struct LinearSolve {
  Points solution;
  int iterations = 0;
  bool is_definite = true;  ///< If not, `solution` is the last iterate before that showed.
};

/// Solves Hessian x = -gradient, until the residual has fallen to `tolerance` of the first.
LinearSolve newton_step(const MeshEnergy& energy, const Points& gradient, double exactness,
                        double tolerance, int most_iterations = 200);

}  // namespace rbfmesh
