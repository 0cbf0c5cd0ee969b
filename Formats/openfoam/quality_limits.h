// The limits on a mesh's quality that a case sets.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// From system/meshQualityDict, if the case at `root` has one. Throws ReadError.
Limits read_quality_limits(const fs::path& root);

}  // namespace rbfmesh::formats
