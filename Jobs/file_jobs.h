// Describes and checks a solver's mesh.
#pragma once

#include "Jobs/report/validity_report.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// The key "file". Each patch is {name, type, points, faces}, each region {name, cells}, and each
/// periodic pair {first, second, points, transform}, with the 4 x 4 transform by rows.
Json::Value file_figures(const SolverMesh& mesh);

/// The key "mesh", with copies of a point counted once.
MeshFacts facts_of(const SolverMesh& mesh);

/// report_validity() for cells of `mesh`, which are named by the file's numbers.
std::int64_t report_elements(const SolverMesh& mesh, const Points& positions,
                             const Validity& validity, const Inspection& inspection,
                             Report& report);

/// Judges the mesh as Mesh Validity does. `asked` is as for discretization_of().
ValidityReport check(const SolverMesh& mesh, const Discretization& asked, Report& report);

}  // namespace rbfmesh::jobs
