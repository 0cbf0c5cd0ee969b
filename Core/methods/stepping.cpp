#include "Core/methods/stepping.h"

#include <algorithm>
#include <cmath>

#include "Core/energy/untangling.h"
#include "Core/warp/motion_path.h"

namespace rbfmesh {
namespace {

constexpr int kLeastSteps = 8, kMostSteps = 100;
constexpr double kTurnOfAStep = 0.3;  // radians
constexpr double kPassesOfAStep = 300;

/// The mesh at `from`, carried to `placement`. Cells may fold a little on the way, where the path
/// lets walls cross; only the `last` step must mend them, and is empty if it cannot.
std::optional<Points> take_step(const Problem& problem, const Placement& placement,
                                const Points& from, bool last) {
  const AnchorSet& anchors = placement.map().anchors;
  Tether tether = tether_to(problem, from);
  std::fill(tether.following.begin(), tether.following.end(), 0);
  MeshEnergy energy(problem.domain, placement, tether, Sampling::Coarse);
  const Unknowns& unknowns = energy.unknowns();
  Points moved = from, gradient;
  anchors.scatter(placement.settle(anchors.positions_in(from)), moved);
  MeshEnergy::State state = unknowns.state_at(moved);

  // The mesh's linear response to the move of its boundary comes first.
  energy.set_model(untangling_model(0.01));
  if (!std::isfinite(energy.evaluate(unknowns.state_at(from), gradient).energy))
    return std::nullopt;
  energy.update_preconditioner(0, 0);
  state = unknowns.advance(
      state, newton_step(energy, energy.response(state.offsets, 0), 0, 1e-2).solution, 1);
  if (!remove_inversions(energy, state, last ? pass_budget(energy.pass_work()) : kPassesOfAStep) &&
      last)
    return std::nullopt;
  energy.set_model(untangling_model(0));
  minimize_energy(energy, state, {3, 1e-2, 0.01});
  return unknowns.points_at(state);
}

}  // namespace

std::optional<Points> step_along_motion(const Problem& problem) {
  const Domain& domain = problem.domain;
  const ConstraintMap& map = problem.placement.map();
  const Points& targets = problem.placement.held();
  if (domain.dimension == 2) {
    const std::optional<Vec3>& normal = domain.orientation.plane_normal;
    const auto is_in_plane = [&](const Vec3& p) {
      return std::abs(normal->dot(p - domain.centre)) < 1e-6 * domain.size;
    };
    if (!normal || !std::all_of(targets.begin(), targets.end(), is_in_plane)) return std::nullopt;
  }
  const MotionPath path(domain, map, targets);
  const int steps =
      std::clamp(static_cast<int>(path.greatest_turn() / kTurnOfAStep), kLeastSteps, kMostSteps);
  std::optional<Points> points = domain.rest();
  for (int step = 1; points && step <= steps; ++step) {
    const double share = static_cast<double>(step) / steps;
    report_progress("Moving in steps", 0.6 + 0.1 * share);
    points = take_step(problem, step < steps ? Placement(map, path.at(share)) : problem.placement,
                       *points, step == steps);
  }
  return points && !is_wrapped(domain, *points) ? points : std::nullopt;
}

}  // namespace rbfmesh
