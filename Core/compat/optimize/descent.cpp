#include "Core/optimize/descent.h"

#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kMostFailures = 12;  // in a row
constexpr double kGrowth = 1.2;    // of the step length, in one step
constexpr double kSafeStep = 0.4;  // of one over the steepest curvature seen

/// a + factor * b.
Points sum(const Points& a, double factor, const Points& b) {
  return parallel_points(count(a), [&](Index i) -> Vec3 { return a[i] + factor * b[i]; });
}

struct State {
  Points x, gradient, uphill;  // the last is the preconditioned gradient
  double value = 0;
};

/// The length of the next step. It changes only by fixed factors: one that followed the curvature
/// smoothly would feed rounding errors back, and they would grow.
double next_length(const Objective& objective, const State& from, const State& to, double length) {
  const Points change = sum(to.gradient, -1, from.gradient);
  const double safe = kSafeStep * objective.dot(change, sum(to.x, -1, from.x)) /
                      objective.dot(change, sum(to.uphill, -1, from.uphill));
  length *= kGrowth;
  while (safe > 0 && length > safe) length /= 2;
  return length;
}

}  // namespace

Descent minimize(Objective& objective, Points& x, int most_steps, double tolerance) {
  State now{std::move(x), {}, {}, 0};
  now.value = objective.evaluate(now.x, now.gradient);
  Descent descent{now.value, now.value, 1};
  std::vector<double> values{now.value};
  if (std::isfinite(now.value)) now.uphill = objective.precondition(now.gradient);
  Points last_foot;
  double length = 1;
  int run = 0, failures = 0;  // the steps since the momentum was dropped, and since a success
  while (count(values) <= most_steps && failures < kMostFailures && std::isfinite(now.value)) {
    Points foot = sum(now.x, -length, now.uphill);
    State next;
    next.x = run == 0 ? foot : sum(foot, run / (run + 2.0), sum(foot, -1, last_foot));
    next.value = objective.evaluate(next.x, next.gradient);
    ++descent.evaluations;
    const double due = run == 0 ? kSafeStep * length * objective.dot(now.gradient, now.uphill) : 0;
    if (!(next.value <= now.value - due)) {
      if (run == 0) length /= 2;
      run = 0;
      ++failures;
      continue;
    }
    values.push_back(next.value);
    const bool stalled = values.size() > 4 && values[values.size() - 4] - next.value <
                                                  tolerance * (values[0] - next.value);
    const bool last = stalled || count(values) > most_steps;
    if (!last) {
      next.uphill = objective.precondition(next.gradient);
      length = next_length(objective, now, next, length);
    }
    now = std::move(next);
    last_foot = std::move(foot);
    failures = 0;
    ++run;
    if (last) break;
  }
  if (failures > 0) objective.evaluate(now.x, now.gradient);
  x = std::move(now.x);
  descent.last = now.value;
  return descent;
}

}  // namespace rbfmesh
