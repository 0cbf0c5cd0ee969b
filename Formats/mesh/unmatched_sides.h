// Says why the two sides of a periodic pair share no points.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// A warning with the likely cause for each such pair. Sides that do lie on each other get none if
/// the solver `interpolates` between them.
std::vector<std::string> unmatched_side_warnings(const SolverMesh& mesh, bool interpolates);

}  // namespace rbfmesh::formats
