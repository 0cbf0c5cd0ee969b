// Which points of a solver's mesh must move, and where to.
#pragma once

#include "Core/adapt_options.h"
#include "Jobs/inputs/boundary_table.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

struct MatchedTargets {
  Targets targets;          ///< Its ids are the file's points.
  std::string way;          ///< "ids", "displacement" or "point order".
  std::string description;  ///< Completes "Points were matched ...".
};

/// A column "id" holds the file's node numbers. It is taken for indices from 0 only where those fit
/// and node numbers do not: some are not in the file, or lie inside the mesh while all the indices
/// lie on its boundary. Throws ReadError.
MatchedTargets match_table(const SolverMesh& mesh, BoundaryTable table);

/// From a table, or from a solver's file that holds a moved copy of the mesh or of some of its
/// nodes. Throws ReadError.
MatchedTargets read_targets(const SolverMesh& mesh, const fs::path& path);

}  // namespace rbfmesh::jobs
