// SU2's native ASCII meshes.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Zones are joined where their points coincide. Halo points are read like any others, and the
/// SEND_RECEIVE markers give the periodic pairs.
SolverMesh read_su2(const fs::path& path);

}  // namespace rbfmesh::formats
