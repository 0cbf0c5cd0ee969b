#include "Core/energy/untangling.h"

#include <algorithm>
#include <cmath>

namespace rbfmesh {
namespace {

constexpr double kShrink = 0.4;    // of chi at the worst sample, from one stage to the next
constexpr double kHopeless = 100;  // times the first energy

}  // namespace

EnergyModel untangling_model(double epsilon) {
  return {2, 0.1, epsilon, -2, std::numeric_limits<double>::infinity(), 1};
}

bool remove_inversions(MeshEnergy& energy, MeshEnergy::State& state, double budget) {
  const double passes = energy.passes() + budget;
  Points gradient;
  energy.set_model(untangling_model(1));
  PieceValue value = energy.evaluate(state, gradient);
  std::int64_t fewest = value.inverted;
  MeshEnergy::State now = state;
  double epsilon = std::clamp(-0.5 * value.least_determinant, 0.02, 1.0), first = 0;
  while (value.inverted > 0 && energy.passes() < passes) {
    report_progress("Untangling", 0.6);
    energy.set_model(untangling_model(epsilon));
    value = minimize_energy(energy, now, {12, 1e-3, 0.01, passes}).value;
    // A later stage squeezes the mesh more, so it must mend clearly more.
    if (value.inverted < 0.75 * fewest) {
      fewest = value.inverted;
      state = now;
    }
    if (first == 0) first = value.energy;
    if (!(value.energy < kHopeless * first) || epsilon < 1e-12) break;
    const double least = value.least_determinant;
    const double chi = kShrink * epsilon * epsilon / (2 * (std::hypot(epsilon, least) - least));
    epsilon = 2 * std::sqrt(chi * (chi - least));
  }
  return fewest == 0;
}

double pass_budget(double pass_work) { return std::max(3000.0, 2e8 / pass_work); }

}  // namespace rbfmesh
