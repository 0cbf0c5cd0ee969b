#include "Core/energy/newton.h"

#include <algorithm>
#include <cmath>

namespace rbfmesh {
namespace {

constexpr double kLongestStride = 100;

struct Trial {
  MeshEnergy::State state;
  PieceValue value;
  Points gradient;
  double length = 0, slope = 0;
};

/// Leaves `energy` evaluated at the trial that it returns, whose length is 0 if none will do.
Trial line_search(MeshEnergy& energy, const Trial& start, const Points& step, double first) {
  const double slope = energy.unknowns().dot(start.gradient, step);
  const auto at = [&](double length) {
    Trial trial{energy.unknowns().advance(start.state, step, length), {}, {}, length};
    trial.value = energy.evaluate(trial.state, trial.gradient);
    if (std::isfinite(trial.value.energy))
      trial.slope = energy.unknowns().dot(trial.gradient, step);
    return trial;
  };
  // Near the minimum, rounding and the joints of slip surfaces hide the gain, and the slope
  // decides.
  const auto is_good = [&](const Trial& trial) {
    return trial.value.energy <= start.value.energy + 1e-4 * trial.length * slope ||
           (trial.value.energy <= (1 + 1e-6) * start.value.energy && trial.slope < -0.8 * slope);
  };
  Trial best = at(first);
  while (!is_good(best) && best.length > 1e-12) best = at(best.length / 2);
  if (!is_good(best)) return at(0);
  // A Newton step covers only part of the way down a high power.
  while (best.length >= 1 && best.length < 64 && best.slope < 0.2 * slope) {
    Trial further = at(2 * best.length);
    if (!(further.value.energy < best.value.energy)) {
      energy.evaluate(best.state, best.gradient);
      break;
    }
    best = std::move(further);
  }
  return best;
}

}  // namespace

LinearSolve newton_step(const MeshEnergy& energy, const Points& gradient, double exactness,
                        double tolerance, int most_iterations) {
  const Unknowns& unknowns = energy.unknowns();
  LinearSolve solve{Points(gradient.size(), Vec3::Zero())};
  Points residual = parallel_points(count(gradient), [&](Index k) -> Vec3 { return -gradient[k]; });
  Points direction = energy.precondition(residual);
  double squares = unknowns.dot(residual, direction);
  const double enough = tolerance * tolerance * squares;
  for (; squares > enough && solve.iterations < most_iterations; ++solve.iterations) {
    const Points product = energy.times(direction, exactness);
    const double curvature = unknowns.dot(direction, product), length = squares / curvature;
    if (!(curvature > 0)) {
      if (solve.iterations == 0) solve.solution = direction;
      solve.is_definite = false;
      break;
    }
    parallel_for(count(residual), [&](Index k) {
      solve.solution[k] += length * direction[k];
      residual[k] -= length * product[k];
    });
    const Points next = energy.precondition(residual);
    const double before = std::exchange(squares, unknowns.dot(residual, next));
    parallel_for(count(residual),
                 [&](Index k) { direction[k] = next[k] + squares / before * direction[k]; });
  }
  return solve;
}

NewtonResult minimize_energy(MeshEnergy& energy, MeshEnergy::State& state,
                             const NewtonLimits& limits, const StepObserver& observe) {
  Trial now{std::move(state), {}, {}};
  now.value = energy.evaluate(now.state, now.gradient);
  NewtonResult result{now.value, false};
  double damping = 0.5, stride = 1;
  int iterations = 0;
  for (int k = 0;
       k < limits.steps && std::isfinite(now.value.energy) && energy.passes() < limits.passes;
       ++k) {
    if (stride > 1e-2 || iterations > 15)
      energy.update_preconditioner(damping < 0.2 ? 0.9 * (1 - damping) : 0, iterations);
    const LinearSolve step =
        newton_step(energy, now.gradient, 1 - damping, std::clamp(std::sqrt(stride), 1e-3, 0.1));
    stride = energy.stride(step.solution);
    iterations = step.iterations;
    const double before = now.value.energy;
    now = line_search(energy, now, step.solution, std::min(1.0, kLongestStride / stride));
    const bool is_sound = step.is_definite && now.length >= 1;
    result.converged =
        (stride < limits.stride && step.is_definite) ||
        (limits.gain > 0 && now.length >= 0.5 && before - now.value.energy < limits.gain * before);
    if (observe) observe(now.state, now.length * stride);
    if (result.converged || (now.length == 0 && damping == 1)) break;
    damping = is_sound                                 ? damping / 4
              : step.is_definite && now.length >= 0.25 ? damping
                                                       : std::min(1.0, 3 * damping + 0.02);
  }
  state = std::move(now.state);
  result.value = now.value;
  result.iterations = iterations;
  return result;
}

}  // namespace rbfmesh
