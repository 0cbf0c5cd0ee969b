#include "Core/methods/improvement.h"

#include <algorithm>

#include "Core/quality/inspector.h"

namespace rbfmesh {
namespace {

/// The tests that Purpose::Improve aims to pass.
bool is_aimed_at(MeshTest test) {
  return test < MeshTest::AspectRatio || test == MeshTest::ScaledJacobian;
}

bool is_worse(const TestResult& before, const TestResult& after) {
  const double loss = kind_of(after.test).sense * (after.worst - before.worst);
  return has_worsened(before, after) || (is_aimed_at(after.test) && after.failures > 0 && loss > 0);
}

bool fails(const std::vector<TestResult>& tests) {
  return std::any_of(tests.begin(), tests.end(), [](const TestResult& result) {
    return is_aimed_at(result.test) && result.failures > 0;
  });
}

ValidityReport inspect(const Domain& domain, const Snapshot& mesh) {
  ValidityReport found{mesh.validity, {}};
  found.inspection =
      domain.inspector->inspect({domain.mesh(), domain.boundary, domain.orientation},
                                mesh.iterate.points, mesh.orientation, found.validity);
  return found;
}

/// Those that make a mesh invalid, though its cells are not.
std::int64_t other_faults(const Inspection& found) {
  const Flags& valid = found.attached.validity.valid;
  return found.overlap.faces + std::count(valid.begin(), valid.end(), 0);
}

/// For each cell; null for a test that has none.
const std::vector<double>* values_of(MeshTest test, const ValidityReport& found) {
  if (test == MeshTest::ScaledJacobian) return &found.validity.scaled_jacobian;
  return kind_of(test).values != nullptr ? &(found.inspection.faces.*kind_of(test).values)
                                         : nullptr;
}

/// The cells to blame, if the mesh is worse than `before`.
std::optional<Flags> worsened_cells(const ValidityReport& before, const ValidityReport& after) {
  Flags cells(after.validity.valid.size(), 0);
  bool any = other_faults(after.inspection) > other_faults(before.inspection);
  for (const Index cell : after.inspection.overlap.cells) cells[cell] = 1;
  for (Index k = 0; k < count(after.inspection.tests); ++k) {
    const TestResult& result = after.inspection.tests[k];
    if (!is_worse(before.inspection.tests[k], result)) continue;
    any = true;
    const double sense = kind_of(result.test).sense;
    const std::vector<double>*old = values_of(result.test, before),
          *now = values_of(result.test, after);
    for (Index cell = 0; now != nullptr && cell < count(cells); ++cell)
      cells[cell] |= sense * (*now)[cell] > std::max(sense * (*old)[cell], sense * result.limit);
  }
  return any ? std::optional(std::move(cells)) : std::nullopt;
}

}  // namespace

bool improving_would_help(const Domain& domain, const Snapshot& mesh) {
  const Inspection found = inspect(domain, mesh).inspection;
  for (Index k = 0; k < count(found.tests); ++k) {
    if (is_aimed_at(found.tests[k].test) && has_worsened(found.tests_at_rest[k], found.tests[k]))
      return true;
  }
  return mesh.summary.inverted_cells > 0;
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
  const ValidityReport first = inspect(domain, now);
  std::vector<TestResult> last = first.inspection.tests;
  const auto objects = [&](const Snapshot& next) {
    const ValidityReport found = inspect(domain, next);
    std::optional<Flags> cells = worsened_cells(first, found);
    if (!cells) last = found.inspection.tests;
    return cells;
  };
  LimitPass::Trial trial{kTuning.steps_of_a_round, objects};
  for (int round = 0; round < kTuning.most_rounds && fails(last); ++round) {
    trial.is_local = round == 0;
    const LimitPass pass(problem, *bounds, recorder, now, {}, budget, trial);
    if ((round > 0 && pass.gain() < kTuning.least_gain_of_a_round) || budget.deadline.has_passed())
      break;
  }
}

}  // namespace rbfmesh
