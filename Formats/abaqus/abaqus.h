// Input decks of Abaqus and CalculiX.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Node sets, surfaces and sets of shell or beam elements give the patches. One that is defined in
/// a part goes by "INSTANCE.NAME", and by "NAME" for all instances together.
SolverMesh read_abaqus(const fs::path& path);

}  // namespace rbfmesh::formats
