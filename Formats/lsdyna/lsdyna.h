// LS-DYNA's keyword decks.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Node sets, segment sets and parts of shells or beams give the patches. Each goes by its title,
/// or without one as "NODE_SET_3", "SEGMENT_SET_3" or "PART_3".
SolverMesh read_lsdyna(const fs::path& path);

}  // namespace rbfmesh::formats
