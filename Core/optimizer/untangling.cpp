#include "Core/optimizer/untangling.h"

#include <algorithm>
#include <cmath>

#include "Core/domain/overlap.h"
#include "Core/support/infinity.h"

namespace rbfmesh {

Objective untangling_objective(MeshEnergy& energy, double epsilon) {
  return energy.objective({2, 0.1, epsilon, -2, kInfinity}, kTuning.untangling);
}

std::int64_t remove_inversions(MeshEnergy& energy, Objective::State& state, const Budget& budget) {
  Points gradient;
  EnergyValue value = untangling_objective(energy, 1).evaluate(state, gradient);
  std::int64_t fewest = value.inverted;
  Objective::State now = state;
  double epsilon = std::clamp(-0.5 * value.least_determinant, 0.02, 1.0);
  for (int idle = 0; fewest > 0 && idle < kTuning.patience && !budget.deadline.has_passed();) {
    report_progress("Untangling", 0.6);
    Objective objective = untangling_objective(energy, epsilon);
    value = minimize(objective, now, {kTuning.stage_steps, 1e-3, kTuning.stage_gain}, budget).value;
    if (getenv("STAGES"))
      fprintf(stderr, "stage n %d eps %.3g E %.4g inv %d least %.3g steps %d its %d\n",
              energy.space().size(), epsilon, value.energy, (int)value.inverted,
              value.least_determinant, (int)budget.spent.newton_steps,
              (int)budget.spent.linear_iterations);
    if (!std::isfinite(value.energy)) break;
    // A later stage squeezes the mesh more, so it must mend clearly more.
    ++idle;
    if (value.inverted < kTuning.clear_gain * fewest) {
      fewest = value.inverted;
      state = now;
      idle = 0;
    }
    const double least = value.least_determinant;
    const double chi =
        kTuning.shrink * epsilon * epsilon / (2 * (std::hypot(epsilon, least) - least));
    epsilon = 2 * std::sqrt(chi * (chi - least));
  }
  return fewest;
}

bool is_wrapped(const Domain& domain, const Points& points) {
  const Flags wrapped = wrapped_cells(domain, points, domain.ratios_at(points).worst);
  return domain.count_cells([&](Index cell) { return wrapped[cell]; }) > 0;
}

}  // namespace rbfmesh
