#include "Core/methods/fine_level.h"

#include <cmath>

#include "Core/methods/fine_pass.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

struct Aim {
  double goal, rate;  // the second by the worst shape
  Freedom freedom;
};

/// Of pass number `pass`, which is given a mesh of this `worst` shape; empty if there is none.
std::optional<Aim> aim_of(const Problem& problem, int pass, double worst) {
  const bool minds_shear = problem.stretch_weight < 1;
  if (problem.reference == Reference::Regular) {
    const Freedom& freedom = minds_shear ? kTuning.orthogonalizing : kTuning.thorough;
    return pass == 0 ? std::optional(Aim{kTuning.ideal_goal, 0, freedom}) : std::nullopt;
  }
  if (!problem.good_shape) {
    if (pass > 0) return std::nullopt;
    const double least =
        std::max(minds_shear ? kTuning.shear_goal : kTuning.least_goal, problem.least_goal);
    const double range = std::max(kTuning.most_goal - least, 0.0);
    const double t = 1 - (kTuning.most_goal - worst) / kTuning.goal_span;
    return Aim{
        std::min(least + range * smooth_step(t), std::max(problem.most_goal, problem.least_goal)),
        range * smooth_step_slope(t) / kTuning.goal_span,
        minds_shear ? kTuning.unshearing : kTuning.local};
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
  return falls_short(rated, aim_of(problem, 0, rated.worst.value).value().goal);
}

FineLevel::FineLevel(const Problem& problem, Recorder& recorder, Snapshot& now, Rated rated,
                     const std::vector<Points>& guesses, const Budget& budget)
    : problem_(problem) {
  if (!rated || rated->reference != problem.reference)
    rated = problem.rate(now.iterate.points, problem.reference);
  const Rated given = rated;
  const Points no_guess;
  for (int k = 0; const std::optional<Aim> aim = aim_of(problem, k, rated->worst.value); ++k) {
    if (problem.reference == Reference::Rest) now.ratios = rated->ratios;
    if (k == 0) goal_ = aim->goal;
    if (!converged_ || !falls_short(*rated, aim->goal)) break;
    FinePass pass(problem, recorder, now, rated, aim->goal, aim->freedom, budget);
    converged_ = pass.run(k < count(guesses) ? guesses[k] : no_guess);
    const Rated after = rated->moved_to(now.iterate.points);
    passes_.push_back({std::exchange(rated, after), after, aim->rate, pass.take_minimum()});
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
      moved = pass.minimum.differentiate(tape, problem_, {warp, moved, goal});
    }
    return moved;
  });
}

}  // namespace rbfmesh
