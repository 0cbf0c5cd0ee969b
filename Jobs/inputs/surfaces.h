// The true shape that a mesh is curved to.
#pragma once

#include "Core/curving/surface.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// From STL or OBJ; from a table of x,y that lists a line's points in order; or from a solver's
/// file, whose boundary is taken if it has the dimension of `mesh`. Throws ReadError.
Surface read_surface(const SolverMesh& mesh, const fs::path& path);

}  // namespace rbfmesh::jobs
