// Nastran's bulk data.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// The patches are "SPC_3" for the grids of a constraint set, "LOAD_3" for those of FORCE and
/// MOMENT entries, "SET_3" for SET1 and SET3, and "PID_3" for the shells or beams of a property.
SolverMesh read_nastran(const fs::path& path);

}  // namespace rbfmesh::formats
