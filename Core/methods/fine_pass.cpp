#include "Core/methods/fine_pass.h"

#include <cmath>

#include "Core/constraints/spacing.h"
#include "Core/optimizer/stepping.h"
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
             ActiveSet(problem.placement, rated_, spacings_, goal, freedom.radius, 1), goal,
             freedom} {
  found_.start.hold_layers(
      problem, now.ratios ? now.ratios->worst : problem.domain.ratios_at(rated_->points).worst);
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

/// Untangles most of the inverted cells, and moves only the points round them. Returns whether it
/// gained to the end, and how many points were free.
std::pair<bool, std::int64_t> FinePass::untangle_round(Untangler& untangler) {
  const ActiveSet near =
      found_.active.around(problem_.placement, spacings_, crushed_cells(*energy_, state_));
  const Points from = points();
  MeshEnergy local(problem_, found_.start, near.springs(), found_.sampling);
  Objective::State state = local.space().state_at(from);
  const bool gained = untangler.run(local, state, kTuning.few);
  open_cells(local, state, budget_);
  state_ = energy_->space().state_at(local.space().points_at(state, from));
  return {gained, local.space().total_size()};
}

/// Returns how many points are then free.
std::int64_t FinePass::widen() {
  const Points reached = points();
  widening_ *= kTuning.widening;
  found_.active = ActiveSet(problem_.placement, rated_, spacings_, found_.goal,
                            found_.freedom.radius, widening_);
  start_at(reached);
  return energy_->space().total_size();
}

/// Works round the cells that are inverted, and then round those that still are. Where that stops
/// gaining, it gives them more room.
bool FinePass::untangle_locally() {
  Untangler untangler(budget_);
  TangleRecord record;
  Points best = points();
  record.takes(tangle_of(*energy_, state_));
  for (bool has_widened = false; !budget_.deadline.has_passed();) {
    const auto [gained, were_free] = untangle_round(untangler);
    const EnergyValue tangle = tangle_of(*energy_, state_);
    if (tangle.inverted == 0) return true;
    const bool is_best = record.takes(tangle);
    if (is_best) best = points();
    if (gained && is_best) continue;
    untangler.restart();
    if ((std::exchange(has_widened, true) && !is_best) || widen() <= were_free) break;
  }
  state_ = energy_->space().state_at(best);
  return false;
}

/// The shapes that stand in for the input's folds come from cells that may be valid only by chance.
/// This tries regular cells instead, of the sizes that they have now, and keeps those if it
/// succeeds.
bool FinePass::untangle_to_regular_cells() {
  const Domain& domain = problem_.domain;
  if (problem_.reference == Reference::Regular ||
      domain.count_cells([&](Index cell) { return domain.is_reshaped(cell); }) == 0)
    return false;
  const Points reached = points();
  problem_.reference = Reference::Regular;
  std::vector<double> sizes = std::exchange(found_.start.sizes, cell_sizes(problem_, reached));
  start_at(reached);
  if (untangle_locally()) return true;
  problem_.reference = Reference::Rest;
  found_.start.sizes = std::move(sizes);
  start_at(reached);
  return false;
}

/// False if the samples stay tangled.
bool FinePass::untangle() {
  const Domain& domain = problem_.domain;
  if (tangle_of(*energy_, state_).inverted == 0) return true;
  bool sound = untangle_locally() || untangle_to_regular_cells();
  if (!sound && !budget_.deadline.has_passed() && give_up_on_input()) {
    state_ = energy_->space().state_at(now_.iterate.points);
    sound = untangle_locally();
  }
  Points reached = points();
  if (found_.sampling == Sampling::Coarse && (!sound || is_wrapped(domain, reached))) {
    if (std::optional<Points> stepped =
            step_along_motion(problem_, spacings_, now_.summary.inverted_cells, budget_)) {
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
  const auto objective = [&] { return energy_->objective(found_.goal, found_.freedom); };
  double damping = kTuning.damping;
  if (!guess.empty()) {
    Objective warm = objective();
    // The soft cells have taken their share already.
    if (try_guess(warm, state_, energy_->space().steps_for(guess))) damping = 0;
  }
  if (!untangle()) return converged_ = false;

  // To show a step takes a pass over all cells, so a small active set shows only some. Later
  // steps change less, and ever fewer of them are shown.
  const Domain& domain = problem_.domain;
  const double shown = energy_->work() / domain.connectivity.samples.work(domain.partition);
  double work_done = 0, due = kTuning.shown_share;
  const auto observe = [&](const Objective::State& at, double step_size) {
    report_progress("Optimizing", 0.7);
    if (step_size < kTuning.visible_step || (work_done += shown) < due) return;
    due = work_done + std::max(kTuning.shown_share, work_done);
    recorder_.advance(Stage::Optimize, measure(energy_->space().points_at(at)), now_);
  };
  Objective shapes = objective();
  const NewtonResult result = minimize(
      shapes, state_, {kTuning.most_steps, kTuning.converged_step, 0, damping}, budget_, observe);
  converged_ = result.converged;
  recorder_.advance(Stage::Optimize, measure(points()), now_);
  found_.state = state_;
  found_.iterations = result.iterations;
  return true;
}

}  // namespace rbfmesh
