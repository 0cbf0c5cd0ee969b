#include "Core/optimizer/untangling.h"

#include <algorithm>
#include <cmath>

#include "Core/domain/overlap.h"

namespace rbfmesh {

namespace {

/// With the cube of density.h, this power makes the energy linear in the distortion.
EnergyModel untangling_model(double epsilon) {
  return {kTuning.untangling_theta, epsilon, -2, kInfinity};
}

NewtonLimits stage_limits() {
  return {kTuning.stage_steps, kTuning.visible_step, kTuning.stage_gain};
}

}  // namespace

Objective untangling_objective(MeshEnergy& energy, double epsilon) {
  return energy.objective(kTuning.untangling_goal, kTuning.untangling, untangling_model(epsilon));
}

Flags crushed_cells(const MeshEnergy& energy, const Objective::State& state) {
  return energy.distortion(kTuning.untangling_goal, kTuning.untangling, untangling_model(1))
      ->cells_below(kTuning.flat, state.offsets);
}

void open_cells(MeshEnergy& energy, Objective::State& state, const Budget& budget) {
  Objective objective = untangling_objective(energy, 0);
  minimize(objective, state, stage_limits(), budget);
}

EnergyValue tangle_of(MeshEnergy& energy, const Objective::State& state) {
  Points gradient;
  return untangling_objective(energy, 1).evaluate(state, gradient);
}

bool TangleRecord::takes(const EnergyValue& now, double unit) {
  const double inverted = static_cast<double>(now.inverted), folded = now.folded / unit;
  if (!(inverted < kTuning.clear_gain * inverted_ || folded < kTuning.clear_gain * folded_))
    return false;
  inverted_ = std::min(inverted_, inverted);
  folded_ = std::min(folded_, folded);
  return true;
}

bool Untangler::run(MeshEnergy& energy, Objective::State& state, double left) {
  const EnergyValue given = tangle_of(energy, state);
  if (given.inverted == 0) return true;
  TangleRecord record;
  Objective::State now = state;
  double epsilon =
      epsilon_.value_or(std::clamp(-0.5 * given.least_determinant, kTuning.least_epsilon, 1.0));
  for (int idle = 0; idle < kTuning.patience && !budget_.deadline.has_passed();) {
    report_progress("Untangling", 0.6);
    Objective objective = untangling_objective(energy, epsilon);
    const EnergyValue value = minimize(objective, now, stage_limits(), budget_).value;
    if (!std::isfinite(value.energy)) break;
    // A knot that cannot open shrinks with epsilon, which is no gain.
    idle = record.takes(value, epsilon) ? 0 : idle + 1;
    const double least = value.least_determinant;
    const double chi =
        kTuning.shrink * epsilon * epsilon / (2 * (std::hypot(epsilon, least) - least));
    epsilon = 2 * std::sqrt(chi * (chi - least));
    const bool is_done =
        static_cast<double>(value.inverted) <= left * static_cast<double>(given.inverted);
    if (idle > 0 && !is_done) continue;
    state = now;
    epsilon_ = epsilon;
    if (is_done) return true;
  }
  return false;
}

bool is_wrapped(const Domain& domain, const Points& points) {
  const Flags wrapped = wrapped_cells(domain, points, domain.ratios_at(points).worst);
  return domain.count_cells([&](Index cell) { return wrapped[cell]; }) > 0;
}

}  // namespace rbfmesh
