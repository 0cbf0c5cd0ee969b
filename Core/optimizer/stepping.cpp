#include "Core/optimizer/stepping.h"

#include <algorithm>
#include <cmath>

#include "Core/optimizer/untangling.h"
#include "Core/warp/motion_path.h"

namespace rbfmesh {
namespace {

/// The mesh at `from`, carried to the problem's placement. Cells may fold a little on the way,
/// where the path lets walls cross; only the `last` step must mend them, and is empty if it cannot.
std::optional<Points> take_step(const Problem& problem, const Points& from,
                                const std::vector<double>& spacings, bool last,
                                const Budget& budget) {
  const AnchorSet& anchors = problem.placement.map().anchors;
  const Start start(problem, from, spacings);
  const std::vector<double> no_springs(from.size(), 0);
  MeshEnergy energy(problem, start, no_springs, Sampling::Coarse);
  const MeshSpace& space = energy.space();
  budget.spent.unknowns = std::max(budget.spent.unknowns, space.total_size());
  Points moved = from, gradient;
  anchors.scatter(problem.placement.settle(anchors.positions_in(from)), moved);
  Objective::State state = space.state_at(moved);

  // The mesh's linear response to the move of its boundary comes first.
  Objective response = untangling_objective(energy, 0.01);
  if (!std::isfinite(response.evaluate(space.state_at(from), gradient).energy)) return std::nullopt;
  response.update_preconditioner(0, 0);
  state = space.advance(
      state, newton_step(response, response.response(state.offsets, 0), 0, 1e-2, budget).solution,
      1);
  if (!Untangler(budget).run(energy, state) && last) return std::nullopt;
  open_cells(energy, state, budget);
  return space.points_at(state);
}

}  // namespace

std::optional<Points> step_along_motion(const Problem& problem, const std::vector<double>& spacings,
                                        const Budget& budget) {
  const Domain& domain = problem.domain;
  const ConstraintMap& map = problem.placement.map();
  const Points& targets = problem.placement.held();
  if (targets == map.anchors.rest) return std::nullopt;
  if (domain.dimension == 2) {
    const std::optional<Vec3>& normal = domain.orientation.plane_normal;
    const auto is_in_plane = [&](const Vec3& p) {
      return std::abs(normal->dot(p - domain.centre)) < 1e-6 * domain.size;
    };
    if (!normal || !std::all_of(targets.begin(), targets.end(), is_in_plane)) return std::nullopt;
  }
  const MotionPath path(domain, map, targets);
  const int steps =
      std::clamp(static_cast<int>(path.greatest_turn() / kTuning.turn_of_an_increment),
                 kTuning.least_increments, kTuning.most_increments);
  std::optional<Points> points = domain.rest();
  for (int step = 1; points && step <= steps; ++step) {
    const double share = static_cast<double>(step) / steps;
    report_progress("Moving in steps", 0.6 + 0.1 * share);
    if (budget.deadline.has_passed()) return std::nullopt;
    const Placement placement = step < steps ? Placement(map, path.at(share)) : problem.placement;
    points = take_step({domain, placement, problem.walls, problem.scale, problem.reference, {}},
                       *points, spacings, step == steps, budget);
  }
  return points && !is_wrapped(domain, *points) ? points : std::nullopt;
}

}  // namespace rbfmesh
