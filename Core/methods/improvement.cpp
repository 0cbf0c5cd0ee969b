#include "Core/methods/improvement.h"

#include <cstdio>
#include "Core/quality/inspector.h"

namespace rbfmesh {
namespace {

/// The tests that Purpose::Improve aims to pass.
bool is_aimed_at(MeshTest test) {
  return test < MeshTest::AspectRatio || test == MeshTest::ScaledJacobian;
}

bool is_worse(const std::vector<TestResult>& before, const std::vector<TestResult>& after) {
  for (Index k = 0; k < count(after); ++k) {
    const double loss = kind_of(after[k].test).sense * (after[k].worst - before[k].worst);
    if (has_worsened(before[k], after[k]) ||
        (is_aimed_at(after[k].test) && after[k].failures > 0 && loss > 0)) {
      if (knob("V", 0))
        std::printf("  worse %s %g %ld -> %g %ld\n", kind_of(after[k].test).key, before[k].worst,
                    before[k].failures, after[k].worst, after[k].failures);
      return true;
    }
  }
  return false;
}

bool fails(const std::vector<TestResult>& tests) {
  return std::any_of(tests.begin(), tests.end(), [](const TestResult& result) {
    return is_aimed_at(result.test) && result.failures > 0;
  });
}

}  // namespace

void improve(const Problem& problem, Recorder& recorder, Snapshot& now, const Budget& budget,
             AdaptResult& result) {
  const Domain& domain = problem.domain;
  const std::unique_ptr<CellBounds> bounds = bounds_of(domain, Purpose::Improve);
  if (!bounds) {
    result.warnings.emplace_back(
        "Finite elements have no limit to improve them to. Set Min Scaled Jacobian; or for a "
        "solver of finite volumes, Max Non-Orthogonality.");
  }
  if (!bounds || now.summary.inverted_cells > 0) return;
  const auto tests_of = [&](const Snapshot& mesh) {
    return domain.inspector->test(domain.mesh(), mesh.iterate.points, mesh.orientation,
                                  mesh.validity);
  };
  const std::vector<TestResult> first = tests_of(now);
  std::vector<TestResult> last = first;
  const LimitPass::Trial trial{static_cast<int>(knob("RS", kTuning.steps_of_a_round)),
                               [&](const Snapshot& next) {
                                 std::vector<TestResult> found = tests_of(next);
                                 if (is_worse(first, found)) return false;
                                 last = std::move(found);
                                 return true;
                               }};
  for (int round = 0; round < kTuning.most_rounds && fails(last); ++round) {
    const LimitPass pass(problem, *bounds, recorder, now, {}, budget, trial);
    if (knob("V", 0)) {
      std::printf("round %d gain %g steps %ld:", round, pass.gain(), budget.spent.newton_steps);
      for (int t = 0; t < 5 && t < count(last); ++t)
        std::printf(" %.4g/%ld", last[t].worst, last[t].failures);
      std::puts("");
    }
    if (pass.gain() < kTuning.least_gain_of_a_round || budget.deadline.has_passed()) break;
  }
}

}  // namespace rbfmesh
