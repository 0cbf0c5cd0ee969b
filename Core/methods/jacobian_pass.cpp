#include "Core/methods/jacobian_pass.h"

#include "Core/energy/jacobian_bounds.h"

namespace rbfmesh {

void raise_least_jacobian(const Problem& problem, const ShapeError& shape_error, Recorder& recorder,
                          Snapshot& now, const Budget& budget) {
  const Domain& domain = problem.domain;
  double worst = domain.least(now.validity.scaled_jacobian), allowed = 0;
  double step = kTuning.jacobian_step;
  bool has_strayed = false;
  LimitPass::Trial trial{kTuning.steps_of_a_jacobian_round, {}, true, kTuning.evening, false};
  trial.objects = [&](const Snapshot& next) -> std::optional<Flags> {
    const std::vector<double>& values = next.validity.scaled_jacobian;
    if (worst >= kTuning.poor_jacobian && !has_strayed &&
        shape_error(next.iterate.points) > allowed) {
      has_strayed = true;
      return Flags(values.size(), 1);
    }
    if (domain.least(values) >= worst) return std::nullopt;
    Flags cells;
    for (const double value : values) cells.push_back(value < worst);
    return cells;
  };
  for (int round = 0; round < kTuning.jacobian_rounds && worst < kTuning.good_jacobian; ++round) {
    if (budget.deadline.has_passed()) return;
    if (!has_strayed)
      allowed = std::max(allowed,
                         (round == 0 ? kTuning.error_growth : 1) * shape_error(now.iterate.points));
    const LimitPass pass(problem, *jacobian_aim(domain, worst + step, step / 2), recorder, now, {},
                         budget, trial);
    const double before = std::exchange(worst, domain.least(now.validity.scaled_jacobian));
    if (std::exchange(trial.holds_boundary, has_strayed) != has_strayed ||
        worst >= before + kTuning.jacobian_step / 20)
      continue;
    // The samples may all be above an aim that the cell between them is not.
    if (step > kTuning.jacobian_step) return;
    step *= 2;
  }
}

}  // namespace rbfmesh
