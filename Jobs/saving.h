// Writes a solver's mesh, and judges what was written.
#pragma once

#include "Jobs/report/validity_report.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

using formats::WriteOptions;

/// Writes the file that `mesh` came from with new points; or a new Gmsh or VTU file, if `output` or
/// the options ask for one. The report judges the points as they were written, against the
/// orientation of the cells in `mesh`. Throws InvalidInput or WriteError, having written nothing.
Report save(const SolverMesh& mesh, const Points& points, const fs::path& output,
            const Discretization& asked = {}, const WriteOptions& options = {});

/// Throws the WriteError that save() would for a file's name or its place, before any work is done.
void require_writable_as(const SolverMesh& mesh, bool same_cells, const fs::path& output,
                         const WriteOptions& options);

}  // namespace rbfmesh::jobs
