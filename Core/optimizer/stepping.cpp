#include "Core/optimizer/stepping.h"

#include <algorithm>
#include <cmath>

#include "Core/optimizer/untangling.h"
#include "Core/warp/motion_path.h"

namespace rbfmesh {
namespace {

struct Increment {
  Points points;
  std::int64_t inverted;  // pieces
};

/// The mesh at `from`, carried to the problem's placement and untangled as far as it can be.
std::optional<Increment> take_step(const Problem& problem, const Points& from,
                                   const std::vector<double>& spacings, const Budget& budget) {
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
  Objective response = untangling_objective(energy, kTuning.least_epsilon);
  if (!std::isfinite(response.evaluate(space.state_at(from), gradient).energy)) return std::nullopt;
  const HessianMix semidefinite{0};
  response.update_preconditioner(semidefinite, 0);
  const LinearSolve carried = newton_step(response, response.response(state.offsets, semidefinite),
                                          semidefinite, kTuning.response_tolerance, budget);
  state = space.advance(state, carried.solution, 1);
  Untangler(budget).run(energy, state);
  open_cells(energy, state, budget);
  return Increment{space.points_at(state), tangle_of(energy, state).inverted};
}

}  // namespace

std::optional<Points> step_along_motion(const Problem& problem, const std::vector<double>& spacings,
                                        std::int64_t tangle, const Budget& budget) {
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
  // Cells may fold on the way, where the path lets walls cross, but only a little or briefly.
  const auto is_deep = [&](const Increment& at) {
    return static_cast<double>(at.inverted) > kTuning.few * static_cast<double>(tangle);
  };
  Increment now{domain.rest(), 0};
  for (int step = 1; step <= steps; ++step) {
    const double share = static_cast<double>(step) / steps;
    report_progress("Moving in steps", 0.6 + 0.1 * share);
    if (budget.deadline.has_passed()) return std::nullopt;
    const Placement placement = step < steps ? Placement(map, path.at(share)) : problem.placement;
    std::optional<Increment> next =
        take_step({domain, placement, problem.walls, problem.scale, problem.reference, {}},
                  now.points, spacings, budget);
    if (!next || (is_deep(now) && is_deep(*next))) return std::nullopt;
    now = std::move(*next);
  }
  if (now.inverted > 0 || is_wrapped(domain, now.points)) return std::nullopt;
  return std::move(now.points);
}

}  // namespace rbfmesh
