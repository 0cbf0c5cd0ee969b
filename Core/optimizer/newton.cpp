#include "Core/optimizer/newton.h"

#include <algorithm>
#include <cmath>

#include "Core/optimizer/tuning.h"

namespace rbfmesh {
namespace {

struct Trial {
  Objective::State state;
  EnergyValue value;
  Points gradient;
  double length = 0, slope = 0;
};

/// Leaves `objective` evaluated at the trial that it returns, whose length is 0 if none will do.
Trial line_search(Objective& objective, const Trial& start, const Points& step, double first) {
  const SearchSpace& space = objective.space();
  const double slope = space.dot(start.gradient, step);
  const auto at = [&](double length) {
    Trial trial{space.advance(start.state, step, length), {}, {}, length};
    trial.value = objective.evaluate(trial.state, trial.gradient);
    if (std::isfinite(trial.value.energy)) trial.slope = space.dot(trial.gradient, step);
    return trial;
  };
  // Armijo's test. Near the minimum, rounding and the joints of slip surfaces hide the gain, and
  // the slope decides.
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
      objective.evaluate(best.state, best.gradient);
      break;
    }
    best = std::move(further);
  }
  return best;
}

}  // namespace

LinearSolve newton_step(const Objective& objective, const Points& gradient, const HessianMix& mix,
                        double tolerance, const Budget& budget) {
  LinearSolve solve = conjugate_gradients(
      objective.hessian(mix),
      parallel_points(count(gradient), [&](Index k) -> Vec3 { return -gradient[k]; }), tolerance,
      [&](int done) {
        return done == 0 || (done < kTuning.iterations_of_a_step && !budget.deadline.has_passed());
      });
  ++budget.spent.newton_steps;
  budget.spent.linear_iterations += solve.iterations;
  return solve;
}

NewtonResult minimize(Objective& objective, Objective::State& state, const NewtonLimits& limits,
                      const Budget& budget, const StepObserver& observe) {
  Trial now{std::move(state), {}, {}};
  now.value = objective.evaluate(now.state, now.gradient);
  NewtonResult result{now.value, now.value.energy == 0};
  double caution = 0.5, size = 1;  // the Hessian blend is 1 - caution
  int blocked = 0;
  const double unknowns = std::max<double>(static_cast<double>(objective.space().total_size()), 1);
  double gain = now.value.energy, damping = 0;
  for (int k = 0, iterations = 0; k < limits.steps && iterations < kTuning.most_iterations; ++k) {
    if (result.converged || !std::isfinite(now.value.energy) || budget.deadline.has_passed()) break;
    // Near the minimum there is no damping, which would hide the error of soft cells, and the
    // Hessian changes little.
    const bool is_far = size > kTuning.far_step, was_damped = damping > 0;
    damping = is_far ? limits.damping * gain / unknowns : 0;
    if (is_far || was_damped || result.iterations > kTuning.usual_iterations)
      objective.update_preconditioner({caution < 0.2 ? 0.9 * (1 - caution) : 0, damping},
                                      result.iterations);
    const LinearSolve step =
        newton_step(objective, now.gradient, {1 - caution, damping},
                    std::clamp(std::sqrt(size), 1e-3, kTuning.loosest_solve), budget);
    size = objective.space().step_size(step.solution);
    iterations += result.iterations = step.iterations;
    const double before = now.value.energy;
    now = line_search(objective, now, step.solution, std::min(1.0, kTuning.longest_step / size));
    gain = std::clamp(before - now.value.energy, 0.0, now.value.energy);
    result.converged =
        (size < limits.step_size && damping == 0 && step.is_definite &&
         !budget.deadline.was_reached()) ||
        (limits.gain > 0 && now.length >= 0.5 && before - now.value.energy < limits.gain * before);
    if (observe) observe(now.state, now.length * size);
    if (now.length < 0.25 && now.length * size < kTuning.visible_step) ++blocked;
    if ((now.length == 0 && caution == 1) || blocked > kTuning.most_blocked_steps) break;
    caution = step.is_definite && now.length >= 1      ? caution / 4
              : step.is_definite && now.length >= 0.25 ? caution
                                                       : std::min(1.0, 3 * caution + 0.02);
  }
  state = std::move(now.state);
  result.value = now.value;
  return result;
}

bool try_guess(Objective& objective, Objective::State& state, const Points& steps) {
  Points gradient;
  const double energy = objective.evaluate(state, gradient).energy;
  Objective::State guess = objective.space().advance(state, steps, 1);
  if (!(objective.evaluate(guess, gradient).energy < energy)) return false;
  state = std::move(guess);
  return true;
}

}  // namespace rbfmesh
