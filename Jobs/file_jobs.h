// Describes, checks and saves a solver's mesh.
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

/// Writes the file that `mesh` came from with new points; or, if `output` ends in .msh and that is
/// not its format, a new Gmsh file. The report judges the points as they were written, against the
/// orientation of the cells in `mesh`. Throws InvalidInput or WriteError, having written nothing.
Report save(const SolverMesh& mesh, const Points& points, const fs::path& output,
            const Discretization& asked = {});

/// Throws the WriteError that save() would for the name of `output`, before any work is done.
void require_writable_as(const SolverMesh& mesh, bool same_cells, const fs::path& output);

}  // namespace rbfmesh::jobs
