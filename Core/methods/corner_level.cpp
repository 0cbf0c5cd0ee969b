#include "Core/methods/corner_level.h"

#include "Core/mesh/straight_cells.h"
#include "Core/methods/fine_level.h"
#include "Core/optimizer/mesh_space.h"
#include "Core/optimizer/tuning.h"

namespace rbfmesh {
namespace {

/// `points` after about these `moves`, as far as the constraints allow them.
Points moved_within_constraints(const Problem& problem, const Points& points, const Points& moves) {
  Flags has_move(moves.size());
  parallel_for(count(moves), [&](Index point) { has_move[point] = !moves[point].isZero(0); });
  const std::vector<double> no_lengths;
  MeshSpace space(problem.domain, problem.placement, points, problem.domain.orientation_at(points),
                  std::move(has_move), Sampling::Coarse, no_lengths);
  const MeshSpace::State state = space.state_at(points);
  space.linearize(state);
  return space.points_at(space.advance(state, space.steps_for(moves), 1));
}

}  // namespace

void optimize_corners(Problem& problem, Recorder& recorder, Snapshot& now, Rated& rated,
                      const Budget& budget) {
  const Domain& domain = problem.domain;
  if (problem.reference != Reference::Rest || problem.good_shape ||
      !domain.partition.any(has_curved_cells(domain.mesh())) || !needs_fine_level(problem, *rated))
    return;
  const Domain corners(corner_cells(domain.mesh()), domain.partition);
  const Problem straight{corners,           problem.placement,  problem.walls,     problem.scale,
                         problem.reference, problem.good_shape, problem.least_goal};
  const Points& before = now.iterate.points;
  Recorder unseen = recorder.unseen_on(corners);
  Snapshot best = unseen.measure(before, now.iterate.shape_parameter);
  unseen.record(Stage::Interpolate, best);
  const FineLevel level(straight, unseen, best, nullptr, {}, budget);
  if (level.is_idle() || best.summary.inverted_cells > 0) return;
  const Points moves =
      straight_field(domain.mesh(), add_scaled(best.iterate.points, before, -1), domain.partition);
  Snapshot next = recorder.measure_moved(now, moved_within_constraints(problem, before, moves));
  const auto inverted = [&](const Snapshot& of) {
    return domain.count_cells([&](Index cell) { return !of.validity.valid[cell]; });
  };
  if (inverted(next) > inverted(now)) return;
  recorder.advance(Stage::Optimize, std::move(next), now);
  rated = rated->moved_to(now.iterate.points);
  const double worst = corners.least(best.ratios->worst);
  problem.most_goal = worst + kTuning.aim_after_corners * (1 - worst);
}

}  // namespace rbfmesh
