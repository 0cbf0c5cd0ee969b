#include "Core/methods/improvement.h"

#include <algorithm>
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

std::vector<TestResult> tests_of(const Domain& domain, const Snapshot& mesh) {
  return domain.inspector->test(domain.mesh(), mesh.iterate.points, mesh.orientation,
                                mesh.validity);
}

}  // namespace

bool improving_would_help(const Domain& domain, const Snapshot& mesh) {
  const std::vector<TestResult> now = tests_of(domain, mesh),
                                &before = domain.inspector->tests_at_rest();
  for (Index k = 0; k < count(now); ++k) {
    if (is_aimed_at(now[k].test) && has_worsened(before[k], now[k])) return true;
  }
  return false;
}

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
  const std::vector<TestResult> first = tests_of(domain, now);
  std::vector<TestResult> last = first;
  LimitPass::Trial trial{kTuning.steps_of_a_round, [&](const Snapshot& next) {
                           std::vector<TestResult> found = tests_of(domain, next);
                           if (is_worse(first, found)) return false;
                           last = std::move(found);
                           return true;
                         }};
  for (int round = 0; round < kTuning.most_rounds && fails(last); ++round) {
    trial.is_local = round == 0;
    const LimitPass pass(problem, *bounds, recorder, now, {}, budget, trial);
    if ((round > 0 && pass.gain() < kTuning.least_gain_of_a_round) || budget.deadline.has_passed())
      break;
  }
}

}  // namespace rbfmesh
