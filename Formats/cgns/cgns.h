// CGNS files, in ADF or HDF5.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Structured and unstructured zones, joined where their points coincide. Boundary conditions,
/// their families, sections of boundary elements and periodic connections give the patches. With
/// several zones, each also goes by "ZONE/NAME".
SolverMesh read_cgns(const fs::path& path);

}  // namespace rbfmesh::formats
