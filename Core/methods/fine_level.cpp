#include "Core/methods/fine_level.h"

#include <cmath>

#include "Core/methods/fine_pass.h"
#include "Core/optimizer/boundary_shear.h"
#include "Core/quality/inspector.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

struct Aim {
  double goal, rate;  // the second by the worst shape
  Freedom freedom;
  Couplings slopes{};  // from the points to the goal, where it does not follow the worst shape
};

/// In radians.
double non_orthogonality_at_rest(const Domain& domain) {
  const std::vector<TestResult>& tests = domain.inspector->faces_at_rest().tests;
  return tests.empty() ? 0 : tests[static_cast<int>(MeshTest::NonOrthogonality)].worst * M_PI / 180;
}

/// For finite volumes. A goal above what the boundary allows, or far above what the mesh had at
/// rest, would free most of the mesh and leave its worst faces as they are.
Aim unshearing_aim(const Problem& problem, const RatedMesh& rated) {
  BoundaryShear shear(problem.domain, problem.placement.map(), rated.points);
  const double wanted = shear.rating + kTuning.aim_over_boundary * (1 - shear.rating);
  const double harmless = kTuning.harmless_shear * non_orthogonality_at_rest(problem.domain);
  const double most = std::min({kTuning.shear_goal, shear_rating(harmless), problem.most_goal});
  const double goal =
      std::max(std::min(std::max(wanted, kTuning.least_goal), most), problem.least_goal);
  if (goal != wanted) shear.slopes.clear();
  for (Coupling& slope : shear.slopes) slope.weight *= 1 - kTuning.aim_over_boundary;
  return {goal, 0, kTuning.unshearing, std::move(shear.slopes)};
}

/// Of pass number `pass`, which is given the mesh `rated`; empty if there is none.
std::optional<Aim> aim_of(const Problem& problem, int pass, const RatedMesh& rated) {
  const double worst = rated.worst.value;
  const bool minds_shear = problem.stretch_weight < 1;
  if (problem.reference == Reference::Regular) {
    const Freedom& freedom = minds_shear ? kTuning.orthogonalizing : kTuning.thorough;
    return pass == 0 ? std::optional(Aim{kTuning.ideal_goal, 0, freedom}) : std::nullopt;
  }
  if (!problem.good_shape) {
    if (pass > 0) return std::nullopt;
    if (minds_shear) return unshearing_aim(problem, rated);
    const double least = std::max(kTuning.least_goal, problem.least_goal);
    const double range = std::max(kTuning.most_goal - least, 0.0);
    const double t = 1 - (kTuning.most_goal - worst) / kTuning.goal_span;
    return Aim{
        std::min(least + range * smooth_step(t), std::max(problem.most_goal, problem.least_goal)),
        range * smooth_step_slope(t) / kTuning.goal_span, kTuning.local};
  }
  if (pass == 0) return Aim{*problem.good_shape, 0, kTuning.thorough};
  if (pass > kTuning.polishing_passes) return std::nullopt;
  const double share = std::ldexp(kTuning.polish, 1 - pass), goal = worst + share * (1 - worst);
  if (goal >= *problem.good_shape) return Aim{*problem.good_shape, 0, kTuning.thorough};
  return Aim{goal, 1 - share, kTuning.thorough};
}

bool falls_short(const RatedMesh& rated, double goal) {
  return rated.domain->least(rated.ratings()) < (1 - 1e-9) * goal;
}

}  // namespace

bool needs_fine_level(const Problem& problem, const RatedMesh& rated) {
  return falls_short(rated, aim_of(problem, 0, rated).value().goal);
}

FineLevel::FineLevel(const Problem& problem, Recorder& recorder, Snapshot& now, Rated rated,
                     const std::vector<Points>& guesses, const Budget& budget)
    : problem_(problem) {
  if (!rated || rated->reference != problem.reference)
    rated = problem.rate(now.iterate.points, problem.reference);
  const Rated given = rated;
  const Points no_guess;
  for (int k = 0; const std::optional<Aim> aim = aim_of(problem, k, *rated); ++k) {
    if (problem.reference == Reference::Rest) now.ratios = rated->ratios;
    if (k == 0) goal_ = aim->goal;
    if (!converged_ || !falls_short(*rated, aim->goal)) break;
    FinePass pass(problem, recorder, now, rated, aim->goal, aim->freedom, budget);
    converged_ = pass.run(k < count(guesses) ? guesses[k] : no_guess);
    const Rated after = rated->moved_to(now.iterate.points);
    passes_.push_back(
        {std::exchange(rated, after), after, aim->rate, aim->slopes, pass.take_minimum()});
  }
  if (is_idle()) return;
  const Rated kept =
      safeguard_.emplace(problem.placement, given, rated, Safeguard::unless_harmful).result();
  if (kept != rated)
    recorder.advance(Stage::Optimize, recorder.measure_moved(now, kept->points), now);
  if (problem.reference == Reference::Rest) now.ratios = kept->ratios;
}

std::vector<Points> FineLevel::moves() const {
  std::vector<Points> moves;
  moves.reserve(passes_.size());
  for (const Pass& pass : passes_)
    moves.push_back(add_scaled(pass.after->points, pass.before->points, -1));
  return moves;
}

Variation FineLevel::differentiate(Tape& tape, const WarpDerivative& warp, Variation points) const {
  if (!safeguard_) return points;
  return safeguard_->differentiate(tape, warp.placement(), points, [&] {
    Variation moved = points;
    for (const Pass& pass : passes_) {
      if (pass.minimum.state.offsets.empty()) continue;
      const Variation goal = tape.zero(1);
      if (pass.goal_rate != 0)
        tape.add(goal, pass.before->worst_change(tape, moved), pass.goal_rate);
      tape.add(goal, moved, pass.goal_slopes);
      moved = pass.minimum.differentiate(tape, problem_, {warp, moved, goal});
    }
    return moved;
  });
}

}  // namespace rbfmesh
