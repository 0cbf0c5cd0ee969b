// Puts the verdict on a mesh in a report.
#pragma once

#include <functional>

#include "Core/quality/inspection.h"
#include "Jobs/report/report.h"

namespace rbfmesh::jobs {

/// A mesh at some positions, and what was found of it there.
struct JudgedMesh {
  const Mesh& mesh;
  const Points& positions;
  const Partition& partition;
  const Validity& validity;
  const Inspection& inspection;
};

/// Sets the status, the message and the figures of validity, and returns the number of inverted
/// cells. The message names the worst by `name_cell`; with `has_arrays`, it says how to see them
/// all. Collective.
std::int64_t report_validity(const JudgedMesh& judged,
                             const std::function<std::string(Index)>& name_cell, bool has_arrays,
                             Report& report);

}  // namespace rbfmesh::jobs
