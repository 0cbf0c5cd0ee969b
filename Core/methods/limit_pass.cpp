#include "Core/methods/limit_pass.h"

#include "Core/constraints/spacing.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

/// Putting back the points round a fault may pass it on to the next cells, but seldom twice.
constexpr int kMostRetreats = 8;

/// The inverted cells, or else those that the `trial` objects to; nothing if the mesh will do.
std::optional<Flags> spoilt_cells(const Snapshot& mesh, const LimitPass::Trial& trial) {
  if (mesh.summary.inverted_cells == 0) return trial.objects ? trial.objects(mesh) : std::nullopt;
  Flags inverted;
  for (const std::uint8_t is_valid : mesh.validity.valid) inverted.push_back(!is_valid);
  return inverted;
}

/// Collective. Puts all the points that the measures of some `cells` depend on back at the `start`.
Points put_back(const Problem& problem, const Flags& cells, const Points& start, Points points) {
  const Domain& domain = problem.domain;
  Flags is_back(points.size(), 0);
  for (Index cell = 0; cell < count(cells) && domain.partition.owns_cell(cell); ++cell) {
    for (const Index node : cells[cell] ? domain.mesh().cells[cell] : Span<Index>()) {
      for (const Index other : domain.connectivity.cells_of_point[node]) {
        for (const Index point : domain.mesh().cells[other]) is_back[point] = 1;
      }
    }
  }
  domain.partition.combine(is_back, [](std::uint8_t& here, std::uint8_t sent) { here |= sent; });
  for (Index point = 0; point < count(points); ++point) {
    if (is_back[point]) points[point] = start[point];
  }
  const AnchorSet& anchors = problem.placement.map().anchors;
  anchors.scatter(problem.placement.settle(anchors.positions_in(points)), points);
  return points;
}

/// Collective. The sum of the squared excesses.
double squared_shortfall(const RatedMesh& mesh) {
  const Partition& partition = mesh.domain->partition;
  return partition.sum(parallel_sum(count(mesh.ratings()), [&](Index cell) {
    return partition.owns_cell(cell) ? std::pow(1 / mesh.ratings()[cell] - 1, 2) : 0;
  }));
}

void hold_spent_cells(const std::vector<double>& shapes, std::vector<WallDepth>& depths) {
  const double span = kTuning.giving_shape - kTuning.spent_shape;
  for (Index cell = 0; cell < count(depths); ++cell) {
    WallDepth& depth = depths[cell];
    const double t = (shapes[cell] - kTuning.spent_shape) / span, give = smooth_step(t);
    depth = {1 - (1 - depth.value) * give,
             depth.by_shape * give - (1 - depth.value) * smooth_step_slope(t) / span,
             depth.by_turn * give};
  }
}

}  // namespace

LimitPass::LimitPass(const Problem& problem, const CellBounds& bounds, Recorder& recorder,
                     Snapshot& now, const Points& guess, const Budget& budget, const Trial& trial)
    : problem_(problem) {
  const Domain& domain = problem.domain;
  const Rated given = std::make_shared<RatedMesh>(domain, now.iterate.points, bounds);
  if (domain.least(given->ratings()) >= 1 - 1e-9) return;
  report_progress("Optimizing", 0.8);
  shapes_ = problem.rate(given->points, problem.reference);
  const std::vector<double> spacings = point_spacings(domain, problem.placement.map());
  minimum_.emplace(MeshMinimum{Start(problem, given->points, spacings),
                               ActiveSet(problem.placement, given, spacings, 1,
                                         trial.is_local ? 1 : kTuning.within_limits.radius, 1),
                               kTuning.spared_shape * shapes_->worst.value,
                               trial.freedom.value_or(kTuning.within_limits)});
  minimum_->bounds = &bounds;
  if (trial.is_local) {
    Flags exceeds;
    for (const double rating : given->ratings()) exceeds.push_back(rating < 1);
    minimum_->active = minimum_->active.around(problem.placement, spacings, std::move(exceeds));
  }
  if (trial.holds_boundary) minimum_->active.hold(domain.boundary.mesh_points);
  const Rated kept =
      problem.reference == Reference::Rest ? shapes_ : problem.rate(given->points, Reference::Rest);
  minimum_->start.hold_layers(problem, kept->ratings(), problem.stretch_weight);
  if (!trial.freedom) hold_spent_cells(kept->ratings(), minimum_->start.depths);
  Points points = solve(guess, trial.steps, budget);
  if (!domain.partition.any(!points.empty())) return;
  const Rated reached = given->moved_to(std::move(points));
  Safeguard safeguard(problem.placement, given, reached, Safeguard::unless_harmful);
  Snapshot next = recorder.measure_moved(now, safeguard.result()->points);
  // The samples do not see all of a polyhedron, or of a curved cell.
  for (int retreats = 0; const std::optional<Flags> spoilt = spoilt_cells(next, trial);
       ++retreats) {
    converged_ = false;
    if (retreats == kMostRetreats) return;
    next =
        recorder.measure_moved(now, put_back(problem, *spoilt, given->points, next.iterate.points));
  }
  if (trial.objects)
    gain_ =
        1 - squared_shortfall(*given->moved_to(next.iterate.points)) / squared_shortfall(*given);
  moves_ = add_scaled(reached->points, given->points, -1);
  safeguard_.emplace(std::move(safeguard));
  recorder.advance(Stage::Optimize, std::move(next), now);
}

Points LimitPass::solve(const Points& guess, int steps, const Budget& budget) {
  MeshMinimum& found = minimum_.value();
  MeshEnergy energy(problem_, found.start, found.active.springs(), found.sampling);
  if (energy.work() == 0) return {};
  budget.spent.unknowns = std::max(budget.spent.unknowns, energy.space().total_size());
  Objective objective =
      energy.objective({energy.distortion(found.goal, found.freedom), energy.springs(found.freedom),
                        energy.limits(*found.bounds)});
  found.state = energy.space().state_at(found.start.points);
  const bool is_warm =
      !guess.empty() && try_guess(objective, found.state, energy.space().steps_for(guess));
  const NewtonResult result =
      minimize(objective, found.state,
               {steps, kTuning.converged_step, 0, is_warm ? 0 : kTuning.damping}, budget);
  if (!std::isfinite(result.value.energy)) return {};
  converged_ = result.converged;
  found.iterations = result.iterations;
  return energy.space().points_at(found.state);
}

Variation LimitPass::differentiate(Tape& tape, const WarpDerivative& warp, Variation points) const {
  if (!safeguard_) return points;
  return safeguard_->differentiate(tape, warp.placement(), points, [&] {
    const Variation goal = tape.zero(1);
    tape.add(goal, shapes_->worst_change(tape, points), kTuning.spared_shape);
    return minimum_.value().differentiate(tape, problem_, {warp, points, goal});
  });
}

}  // namespace rbfmesh
