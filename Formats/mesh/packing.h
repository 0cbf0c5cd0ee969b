// A mesh as bytes, to hand it to another process of the same build.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Of the file that it came from, only the path is kept.
std::string pack(const SolverMesh& mesh);

/// To write the result reads that file again, and fails if it holds another mesh by then. Throws
/// InvalidInput.
SolverMesh unpack(std::string_view bytes);

}  // namespace rbfmesh::formats
