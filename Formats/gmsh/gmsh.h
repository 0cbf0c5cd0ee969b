// Gmsh's MSH files.
#pragma once

#include "Core/quality/orientation.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Versions 2.2 and 4.1, ASCII or binary. Physical groups give the patches and regions; one with no
/// name goes by its number.
SolverMesh read_gmsh(const fs::path& path);

enum class GmshDialect { Version4, Version2, PyFR };

/// Writes a new ASCII file with the cells of `mesh` at `points`. Its patches and regions become
/// physical groups, where a patch with no faces stands for the boundary faces within it. Cells are
/// turned so that their Jacobians are positive, going by `orientation`, and points that no cell
/// uses are left out. Throws WriteError.
Written write_gmsh(const SolverMesh& mesh, const Points& points, const Orientation& orientation,
                   const Output& output, GmshDialect dialect);

}  // namespace rbfmesh::formats
