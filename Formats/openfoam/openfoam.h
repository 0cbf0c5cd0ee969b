// OpenFOAM cases.
#pragma once

#include "Formats/openfoam/case_layout.h"

namespace rbfmesh::formats {

/// Reads the mesh that the solver would start from. A decomposed case gives one whole mesh, and the
/// regions of a multi-region case are joined where their points coincide.
SolverMesh read_openfoam(const fs::path& path);

/// The same, for a layout that may have been given another start or fewer decompositions.
SolverMesh read_case(const CaseLayout& layout);

}  // namespace rbfmesh::formats
