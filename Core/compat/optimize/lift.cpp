#include "Core/optimize/lift.h"

#include <algorithm>
#include <cmath>

#include "Core/optimize/region.h"
#include "Core/optimize/spare_mean.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kMostRounds = 8;
constexpr int kMostPhases = 8;
constexpr int kMostPower = 125;
constexpr int kStepsOfAPhase = 36;
constexpr double kLiftStall = 0.01;
constexpr double kLeastLiftBudget = 6e7;  // samples evaluated
constexpr double kLiftMeshPasses = 30;
constexpr double kCheapWork = 5e4;     // of one evaluation; a round of these takes a blink
constexpr double kLeastGain = 0.02;    // of a cheap phase or round; see gain_of()
constexpr double kGainToRepeat = 0.3;  // a phase at the same power
constexpr double kSeedShare = 0.4;     // of the way from the worst shape to 1
// Cells that are more work than this are taken up only if the worst can gain so much, or is poor.
constexpr double kLargeRegion = 2e4;
constexpr double kWorthALargeRegion = 0.1;
constexpr double kPoor = 0.5;
constexpr double kMostMeanLoss = 0.015;  // of the mean shape, once no cell is poor
constexpr double kMostEffort = 4;        // how many times longer the phases of a tiny region may be
// A motion is mild if it leaves no shape below this. High powers would then add 0.02 or less to the
// worst shape, and converge so slowly that the points would depend on the split among ranks.
constexpr double kMild = 0.8;
constexpr int kMildPower = 8;
constexpr int kMostMildPower = 20;  // for where interpolation is hard to beat
constexpr double kMildStall = 0.00025;

/// How many times more a region must gain than a cheap one, to be worth its time.
double costliness(double work) { return std::max(1.0, std::sqrt(work / kCheapWork)); }

/// A rise in the worst shape, against the room there was: to 1, or to twice as good.
double gain_of(double before, double after) {
  return (after - before) / std::max(std::min(before, 1 - before), 1e-12);
}

/// Whether a worst shape of `after` is as good as one of `before`; the other cells then gain. Past
/// a mild motion's goal a slight loss counts too, or rounding would decide whether they move.
bool is_as_good(double before, double after, std::optional<double> mild_goal) {
  return mild_goal && after >= *mild_goal ? gain_of(before, after) > -kLeastGain / 2
                                          : after >= before;
}

/// Minimises ever higher powers of the distortion, and leaves `x` where the worst sample was best.
/// Low powers move points far, and high ones then trade the other cells for the worst. Stops once
/// no shape is below `enough`. Returns the worst shape at `x`, and takes the work from `budget`.
/// A mild motion has a `mild_goal`, a shape that low powers are content to reach.
double descend(Region& region, Points& x, Density density, double enough,
               std::optional<double> mild_goal, double& budget) {
  const double effort = std::clamp(kCheapWork / region.work(), 1.0, kMostEffort);
  const auto steps = static_cast<int>(effort * kStepsOfAPhase);
  const double stall = mild_goal ? kMildStall : kLiftStall / (effort * effort);
  region.set_density(density);
  Points now = x, gradient;
  if (!std::isfinite(region.evaluate(now, gradient))) return 0;
  const double start = 1 / region.totals().worst_distortion;
  double best = start, shape = start;
  int power = 3;
  for (int phase = 0; phase < kMostPhases && power <= kMostPower && best < enough; ++phase) {
    if (mild_goal && power > (best < *mild_goal ? kMostMildPower : kMildPower)) break;
    density.power = power;
    density.slope = 0.6 * std::pow(power, -1.5);
    density.unit = std::max(1 / shape - 1, 1e-6);
    region.set_density(density);
    region.update_preconditioner();
    const Descent descent = minimize(region, now, steps, stall);
    budget -= descent.evaluations * region.work() + region.preconditioner_work();
    const double gain = gain_of(shape, 1 / region.totals().worst_distortion);
    shape = 1 / region.totals().worst_distortion;
    if (is_as_good(best * (1 - 1e-9), shape, mild_goal)) {
      best = shape;
      x = now;
    }
    // What is left to gain is about what this phase gained; go on only if that beats the best.
    const bool spent = gain + gain_of(best, shape) < kLeastGain * costliness(region.work());
    if ((spent && power > (shape < best ? 8 : 3)) || (budget < 0 && best > start)) break;
    if (gain < kGainToRepeat || shape < best) power = (5 * power + 1) / 2;
  }
  return best;
}

/// The points that may move, less those of invalid cells.
Flags liftable(const Workspace& workspace, const Standing& standing) {
  Flags movable = workspace.movable(false);
  if (standing.invalid == 0) return movable;
  Flags invalid(standing.shape.size());
  for (Index cell = 0; cell < count(invalid); ++cell) invalid[cell] = standing.is_invalid(cell);
  const Flags stuck = workspace.points_near(invalid, 1);
  for (Index point = 0; point < count(movable); ++point) movable[point] &= !stuck[point];
  return movable;
}

/// The `changeable` cells whose shape is below `level`.
Flags cells_below(const Standing& standing, const Flags& changeable, double level) {
  Flags below(changeable.size());
  parallel_for(count(below), [&](Index cell) {
    below[cell] =
        changeable[cell] && standing.orientation.signs[cell] != 0 && standing.shape[cell] < level;
  });
  return below;
}

/// Whether points that stay keep one of `cells` below `level`. Those cells are optimised with no
/// regard for their neighbours, which costs little and bounds what a true optimisation can reach.
bool is_pinned(const Workspace& workspace, const Standing& standing, const Flags& movable,
               Flags cells, double level, double& budget) {
  Flags staying(movable.size());
  for (std::size_t k = 0; k < staying.size(); ++k) staying[k] = !movable[k];
  cells = both(std::move(cells), workspace.cells_of(staying));
  if (workspace.domain().count_cells([&](Index cell) { return cells[cell]; }) == 0) return false;
  Region region(workspace, standing, both(workspace.points_near(cells, 1), movable),
                Sampling::Coarse, cells);
  Points x = region.gather(standing.points);
  Density density;
  density.theta = 0;
  return descend(region, x, density, level, std::nullopt, budget) < level;
}

}  // namespace

Standing lift(const Workspace& workspace, Standing start, double good_shape) {
  const Domain& domain = workspace.domain();
  const Flags movable = liftable(workspace, start);
  const Flags changeable = workspace.cells_of(movable);
  const auto& elements = domain.mesh().elements;
  const bool curved = domain.partition.any(std::any_of(
      elements.begin(), elements.end(), [](const auto& kind) { return !kind->is_linear(); }));
  double budget = std::max(kLeastLiftBudget, kLiftMeshPasses * workspace.mesh_work());
  const double cell_work = workspace.mesh_work() / domain.count_cells([](Index) { return true; });
  std::optional<double> mild_goal;
  if (const double first = domain.least(start.shape, changeable); first >= kMild)
    mild_goal = first + kLeastGain * (1 - first);
  const Allowance allowance{(1 - kMostMeanLoss) * mean_shape(workspace, start), kPoor};
  const double first_worst = start.worst;
  Standing best = std::move(start);
  Sampling sampling = Sampling::Coarse;
  for (int round = 0, rings = 3, idle = 0; round < kMostRounds && budget > 0; ++round) {
    report_progress("Optimizing", 0.7 + 0.2 * round / kMostRounds);
    const double worst = domain.least(best.shape, changeable);
    if (worst >= good_shape) break;
    const double level = worst + kSeedShare * (1 - worst);
    const double worthwhile = worst + kWorthALargeRegion * std::min(worst, 1 - worst);
    Flags seeds = cells_below(best, changeable, level);
    const bool pinned = cell_work * domain.count_cells([&](Index cell) {
      return seeds[cell];
    }) > kLargeRegion && is_pinned(workspace, best, movable,
                                   cells_below(best, changeable, worthwhile), worthwhile, budget);
    if (pinned && worst >= kPoor) break;
    if (pinned) seeds = cells_below(best, changeable, std::min(level, kPoor));

    const Flags free = both(workspace.points_near(seeds, rings), movable);
    const bool can_widen = domain.partition.any(free != movable);
    Points points = best.points;
    double cost = 1;
    {
      Region region(workspace, best, free, sampling);
      cost = costliness(region.work());
      if (1 - worst < std::min(1 - good_shape, 0.005) * cost) break;
      Points x = region.gather(points);
      descend(region, x, {}, 1, mild_goal, budget);
      region.scatter(x, points);
    }
    Standing next = spare_mean(workspace, best, workspace.measure(std::move(points)), allowance);
    const double reached = domain.least(next.shape, changeable), gain = gain_of(worst, reached);
    if (next.invalid <= best.invalid && next.worst >= first_worst &&
        is_as_good(worst, reached, mild_goal)) {
      // Where the worst cell is as good as it gets, rounding would decide whether the rest move.
      if (!mild_goal || reached >= *mild_goal) best = std::move(next);
    } else if (sampling == Sampling::Coarse && (next.invalid > best.invalid || curved)) {
      sampling = Sampling::Fine;  // the harm lay between the coarse samples
      continue;
    }
    // A region may gain nothing because it is too narrow, so poor cells get a wider one anyway.
    idle = gain < kLeastGain * cost ? idle + 1 : 0;
    const int patience = can_widen && 1 - worst > 0.05 * cost ? 2 : 0;
    if (pinned || idle > patience) break;
    rings *= 3;
  }
  return best;
}

}  // namespace rbfmesh
