#include "Core/methods/fine_pass.h"

#include <cmath>

#include "Core/constraints/spacing.h"
#include "Core/optimizer/stepping.h"
#include "Core/optimizer/untangling.h"
#include "Core/quality/inspector.h"

namespace rbfmesh {

FinePass::FinePass(const Problem& problem, Recorder& recorder, Snapshot& now, Rated rated,
                   double goal, const Freedom& freedom, const Budget& budget)
    : problem_(problem),
      recorder_(recorder),
      now_(now),
      rated_(std::move(rated)),
      budget_(budget),
      spacings_(point_spacings(problem.domain, problem.placement.map())),
      found_{Start(problem, rated_->points, spacings_),
             now.ratios ? now.ratios
                        : std::make_shared<MeanRatios>(problem.domain.ratios_at(rated_->points)),
             ActiveSet(problem.placement, rated_, spacings_, goal, freedom.radius, 1), goal,
             freedom} {
  found_.start.depths = problem.layers.depths(problem.domain.mesh(), found_.rest_ratios->worst);
  const AnchorSet& anchors = problem.placement.map().anchors;
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    if (anchors.mesh_points[anchor] != kNone)
      found_.start.following[anchors.mesh_points[anchor]] = problem.placement.following(anchor);
  }
}

bool FinePass::run(const Points& guess) {
  const Snapshot given = now_;
  // A curved cell may fold between the coarse samples. A finite volume may be valid with a corner
  // that they find inverted.
  const bool volumes = problem_.domain.inspector->criterion() == Criterion::FiniteVolume;
  for (const Sampling sampling : {Sampling::Coarse, Sampling::Fine}) {
    found_.sampling = sampling;
    if (solve(sampling == Sampling::Coarse ? guess : Points()) ? invalid_cells(now_) == 0
                                                               : !volumes)
      break;
    if (budget_.deadline.has_passed()) break;
  }
  if (now_.summary.inverted_cells <= given.summary.inverted_cells) return converged_;
  now_ = given;
  return false;
}

/// Of the cells that there is hope for.
std::int64_t FinePass::invalid_cells(const Snapshot& snapshot) const {
  return problem_.domain.count_cells([&](Index cell) {
    return !snapshot.validity.valid[cell] && problem_.domain.can_be_valid(cell) &&
           found_.start.orientation.signs[cell] != 0;
  });
}

/// Makes the energy of the present active set.
void FinePass::start_at(const Points& points) {
  energy_.emplace(problem_, found_.start, found_.active.springs(), found_.sampling);
  state_ = energy_->space().state_at(points);
  budget_.spent.unknowns = std::max(budget_.spent.unknowns, energy_->space().total_size());
}

/// Takes the input's own inverted cells out of the energy if they are still so, so that they do not
/// keep the rest from being optimised. Returns whether there were any.
bool FinePass::give_up_on_input() {
  const Domain& domain = problem_.domain;
  if (domain.count_cells([&](Index cell) { return !domain.rest_validity.valid[cell]; }) == 0)
    return false;
  const Flags valid = measure(points()).validity.valid;
  bool any = false;
  for (Index cell = 0; cell < count(valid); ++cell) {
    if (!valid[cell] && !domain.rest_validity.valid[cell])
      any |= std::exchange(found_.start.orientation.signs[cell], 0) != 0;
  }
  return domain.partition.any(any);
}

/// Widens the active set for as long as that mends clearly more.
bool FinePass::untangle_locally() {
  std::int64_t inverted = remove_inversions(*energy_, state_, budget_);
  while (inverted > 0 && !budget_.deadline.has_passed()) {
    const std::int64_t unknowns = energy_->space().total_size(), before = inverted;
    const Points reached = points();
    widening_ *= kTuning.widening;
    found_.active = ActiveSet(problem_.placement, rated_, spacings_, found_.goal,
                              found_.freedom.radius, widening_);
    start_at(reached);
    if (energy_->space().total_size() == unknowns) break;
    inverted = remove_inversions(*energy_, state_, budget_);
    if (!(inverted < kTuning.clear_gain * before)) break;
  }
  return inverted == 0;
}

/// False if the samples stay tangled.
bool FinePass::untangle() {
  const Domain& domain = problem_.domain;
  Points gradient;
  if (untangling_objective(*energy_, 1).evaluate(state_, gradient).inverted == 0) return true;
  bool sound = untangle_locally();
  if (!sound && !budget_.deadline.has_passed() && give_up_on_input()) {
    state_ = energy_->space().state_at(now_.iterate.points);
    sound = remove_inversions(*energy_, state_, budget_) == 0;
  }
  Points reached = points();
  if (found_.sampling == Sampling::Coarse && (!sound || is_wrapped(domain, reached))) {
    if (std::optional<Points> stepped = step_along_motion(problem_, spacings_, budget_)) {
      found_.active = ActiveSet(count(reached));
      start_at(reached = std::move(*stepped));
      sound = true;
    }
  }
  Snapshot untangled = measure(std::move(reached));
  if (sound || invalid_cells(untangled) < invalid_cells(now_))
    recorder_.advance(Stage::Untangle, std::move(untangled), now_);
  return sound;
}

/// False if the samples stay tangled, or nothing may move.
bool FinePass::solve(const Points& guess) {
  start_at(now_.iterate.points);
  const double work = energy_->work();
  if (work == 0) return false;
  const auto objective = [&] { return energy_->objective({found_.goal}, found_.freedom); };
  if (!guess.empty()) {
    Objective warm = objective();
    try_guess(warm, state_, energy_->space().steps_for(guess));
  }
  if (!untangle()) return converged_ = false;

  // To show a step takes a pass over all cells, so a small active set shows only some.
  const Domain& domain = problem_.domain;
  const double shown = energy_->work() / domain.connectivity.samples.work(domain.partition);
  double due = 0;
  const auto observe = [&](const Objective::State& at, double step_size) {
    report_progress("Optimizing", 0.7);
    if (step_size < kTuning.visible_step || (due += shown) < kTuning.shown_share) return;
    due = 0;
    recorder_.advance(Stage::Optimize, measure(energy_->space().points_at(at)), now_);
  };
  Objective shapes = objective();
  const NewtonResult result =
      minimize(shapes, state_, {kTuning.most_steps, kTuning.converged_step}, budget_, observe);
  converged_ = result.converged;
  recorder_.advance(Stage::Optimize, measure(points()), now_);
  found_.state = state_;
  found_.iterations = result.iterations;
  return true;
}

}  // namespace rbfmesh
