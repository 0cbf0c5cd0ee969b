// What the front ends say of a fit.
#pragma once

#include "Core/fitting/fit.h"
#include "Jobs/report/report.h"

namespace rbfmesh::jobs {

/// Adds the key "fit" to a report that has its verdict on the cells. A miss turns Valid into
/// Missed, and is a warning under any other status.
void report_fit(const FitResult& result, Report& report);

}  // namespace rbfmesh::jobs
