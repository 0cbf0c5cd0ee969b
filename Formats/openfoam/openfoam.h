// OpenFOAM cases.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Reads the mesh that the solver would start from. A decomposed case gives one whole mesh, and the
/// regions of a multi-region case are joined where their points coincide.
SolverMesh read_openfoam(const fs::path& path);

}  // namespace rbfmesh::formats
