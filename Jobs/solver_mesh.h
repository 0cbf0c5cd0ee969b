// The names from Formats that the jobs' headers use.
#pragma once

#include "Formats/mesh/joining.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::jobs {

namespace fs = std::filesystem;
using formats::Joining;
using formats::SolverMesh;

}  // namespace rbfmesh::jobs
