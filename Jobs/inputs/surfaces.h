// The true shape that a mesh is curved or fitted to.
#pragma once

#include "Core/curving/surface.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// From STEP, IGES, STL or OBJ; from a table of x,y that lists a line's points in order; or from a
/// solver's file, whose boundary is taken if it has the dimension of `mesh`. With `is_for_fit`, a
/// 2D mesh may be a shell, and gets the file's triangles if it has any. Throws ReadError.
Surface read_surface(const SolverMesh& mesh, const fs::path& path, bool is_for_fit);

/// What curving needs of a CAD file's shape: for a 2D mesh, its outline.
Surface curving_target(Surface cad, int dimension);

}  // namespace rbfmesh::jobs
