// Fluent's mesh and case files, in the format that it had before HDF5.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// ASCII or binary. Face zones give the patches, and cell zones the regions.
SolverMesh read_fluent(const fs::path& path);

}  // namespace rbfmesh::formats
