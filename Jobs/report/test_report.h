// Puts the solver's tests of a mesh in a report.
#pragma once

#include "Core/quality/inspection.h"
#include "Jobs/report/report.h"

namespace rbfmesh::jobs {

/// Sets the key "checks", and under Finite Volume "non_orthogonality" and "skewness".
void report_tests(const std::vector<TestResult>& tests, const FaceQuality& faces,
                  Json::Value& figures);

/// Warns of each test that a mesh with no inverted cell has come to fail, and sets the key
/// "failed_checks". For one that has no earlier state, or is to be judged alone, those are the
/// tests that fail a plain checkMesh, and the Limits.
void warn_of_tests(const Inspection& inspection, bool has_arrays, Report& report);

}  // namespace rbfmesh::jobs
