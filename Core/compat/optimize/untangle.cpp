#include "Core/optimize/untangle.h"

#include <algorithm>
#include <cmath>

#include "Core/optimize/region.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kMostAttempts = 10;
constexpr int kMostStages = 60;
constexpr int kStagesWithoutGain = 8;
constexpr int kStepsOfAStage = 45;
constexpr double kStall = 0.005;
constexpr int kLastEffort = 7;        // times longer stages, for a tangle that is nearly out
constexpr double kShrink = 0.4;       // of chi at the worst sample, from one stage to the next
constexpr double kLeastBudget = 4e8;  // samples evaluated
constexpr double kMeshPasses = 300;
constexpr double kUnmoved = 1e-11;  // a change this small shows that only held points matter

/// Shrinks epsilon until no sample is inverted or nothing is gained. Returns whether none is.
bool relax(Region& region, Points& x, int effort, double& budget) {
  Density density;
  density.theta = 0.1;
  density.epsilon = 1;
  region.set_density(density);
  Points gradient;
  region.evaluate(x, gradient);
  double best = region.totals().least_determinant, last = best;
  int unmoved = 0;  // stages
  density.epsilon = std::clamp(-0.5 * best, 0.02, 1.0);
  for (int stage = 0, idle = 0; stage < kMostStages && idle < kStagesWithoutGain && budget > 0;
       ++stage) {
    report_progress("Untangling", 0.6);
    region.set_density(density);
    region.evaluate(x, gradient);
    region.update_preconditioner();
    const Descent descent =
        minimize(region, x, effort * kStepsOfAStage, kStall / (effort * effort));
    budget -= descent.evaluations * region.work() + 2 * region.preconditioner_work();
    const double least = region.totals().least_determinant;
    if (least > 0) return true;
    unmoved = std::abs(least - last) < kUnmoved ? unmoved + 1 : 0;
    if (unmoved == 2) break;
    last = least;
    idle = stage == 0 || least > 0.9 * best ? 0 : idle + 1;
    best = stage == 0 ? least : std::max(best, least);
    const double epsilon2 = density.epsilon * density.epsilon;
    const double chi = kShrink * epsilon2 / (2 * (std::sqrt(epsilon2 + least * least) - least));
    density.epsilon = std::max(2 * std::sqrt(chi * (chi - least)), 1e-12);
  }
  return false;
}

/// Takes out of `hopeful` the invalid cells that a try did not change at all: held points alone
/// invert them, and their energy would drown that of the others. Returns whether there were any.
bool give_up_on_stuck(const Domain& domain, const Standing& before, const Standing& after,
                      const Flags& tried, Flags& hopeful) {
  const auto is_stuck = [&](Index cell) {
    return tried[cell] && after.shape[cell] <= 0 &&
           std::abs(after.shape[cell] - before.shape[cell]) < kUnmoved;
  };
  for (Index cell = 0; cell < count(hopeful); ++cell) hopeful[cell] &= !is_stuck(cell);
  return domain.count_cells(is_stuck) > 0;
}

/// Puts back the points of cells that are worse than any at `start`, until there are none.
Standing no_worse_than(const Workspace& workspace, const Standing& start, Standing now) {
  for (int round = 0; now.worst < start.worst; ++round) {
    if (round == 20) return start;
    Flags worse(now.shape.size());
    for (Index cell = 0; cell < count(worse); ++cell) worse[cell] = now.shape[cell] < start.worst;
    const Flags back = workspace.points_near(worse, 1);
    for (Index point = 0; point < count(back); ++point) {
      if (back[point]) now.points[point] = start.points[point];
    }
    now = workspace.measure(std::move(now.points));
  }
  return now;
}

}  // namespace

Standing untangle(const Workspace& workspace, const Standing& start) {
  const Domain& domain = workspace.domain();
  double budget = std::max(kLeastBudget, kMeshPasses * workspace.mesh_work());
  Standing best = start, now = start;
  Sampling sampling = Sampling::Coarse;
  bool following = false;
  int rings = 3, effort = 1;
  Flags hopeful(domain.mesh().cell_count(), 1);
  for (int attempt = 0; attempt < kMostAttempts && budget > 0 && now.invalid > 0; ++attempt) {
    const Flags movable = workspace.movable(following);
    Flags seeds = workspace.cells_of(movable);
    for (Index cell = 0; cell < count(seeds); ++cell)
      seeds[cell] = seeds[cell] && hopeful[cell] && now.is_invalid(cell);
    const Flags free = both(workspace.points_near(seeds, rings), movable);
    bool widest = !domain.partition.any(free != movable);
    bool samples_valid = false, gave_up = false;
    if (domain.count_cells([&](Index cell) { return seeds[cell]; }) == 0) {
      widest = true;
    } else {
      Region region(workspace, now, free, sampling, both(workspace.cells_of(free), hopeful));
      Points x = region.gather(now.points), points = now.points;
      samples_valid = relax(region, x, effort, budget);
      region.scatter(x, points);
      Standing next = workspace.measure(std::move(points));
      gave_up = give_up_on_stuck(domain, now, next, seeds, hopeful);
      now = std::move(next);
      Standing fair = now.invalid == 0 ? now : no_worse_than(workspace, start, now);
      if (fair.invalid < best.invalid) best = std::move(fair);
    }
    if (gave_up) continue;
    if (samples_valid && sampling == Sampling::Coarse) {
      sampling = Sampling::Fine;
    } else if (!widest) {
      rings *= 4;
    } else if (!following && domain.partition.any(workspace.movable(true) != movable)) {
      following = true;
      hopeful.assign(hopeful.size(), 1);
      rings = 3;
    } else if (effort == 1 && 4 * best.invalid <= start.invalid) {
      effort = kLastEffort;
      rings = 3;
    } else {
      break;
    }
  }
  return best;
}

}  // namespace rbfmesh
