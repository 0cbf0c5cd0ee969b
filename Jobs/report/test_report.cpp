#include "Jobs/report/test_report.h"

#include "Core/support/error.h"

namespace rbfmesh::jobs {

void report_tests(const std::vector<TestResult>& tests, const FaceQuality& faces,
                  Json::Value& figures) {
  Json::Value& checks = figures["checks"] = Json::objectValue;
  for (const TestResult& result : tests) {
    const char* key = kind_of(result.test).key;
    Json::Value& row = checks[key];
    row["worst"] = result.worst;
    row["limit"] = result.limit;
    row["failures"] = Json::Int64{result.failures};
    row["where"] = coordinates_of(result.where);
    if (result.test == MeshTest::NonOrthogonality) row["mean"] = faces.mean_non_orthogonality;
    if (result.test == MeshTest::NonOrthogonality || result.test == MeshTest::Skewness)
      figures[key] = result.worst;
  }
}

void warn_of_tests(const Inspection& inspection, bool has_arrays, Report& report) {
  Json::Value& failed = report.figures["failed_checks"] = Json::objectValue;
  if (report.status == Outcome::Inverted) return;
  for (Index k = 0; k < count(inspection.tests); ++k) {
    const TestResult& now = inspection.tests[k];
    const TestResult* before =
        inspection.tests_at_rest.empty() ? nullptr : &inspection.tests_at_rest[k];
    const TestKind& kind = kind_of(now.test);
    const bool fails_alone = (inspection.is_judged_alone || before == nullptr) &&
                             now.failures > 0 && kind.weight == TestKind::Weight::Basic;
    if (!fails_alone && (before == nullptr || !has_worsened(*before, now))) continue;
    std::string warning =
        text("The ", kind.words, " is ", kind.sense > 0 ? "above " : "below ", now.limit, " at ",
             now.failures, ' ', kind.item, now.failures == 1 ? "" : "s", ", and ",
             std::setprecision(4), now.worst, " near ", place(now.where), '.');
    if (before != nullptr) {
      warning += before->failures == 0
                     ? text(" The input passes, with ", std::setprecision(4), before->worst, '.')
                     : text(" The input fails at ", before->failures, '.');
    }
    if (has_arrays && kind.array != nullptr)
      warning += text(" See the cell array ", kind.array, '.');
    failed[kind.key] = report.warnings.emplace_back(std::move(warning));
  }
}

}  // namespace rbfmesh::jobs
