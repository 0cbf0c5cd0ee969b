// The physical groups of a new Gmsh file.
#pragma once

#include <map>

#include "Formats/mesh/sides.h"

namespace rbfmesh::formats {

struct Physical {
  int dimension;
  std::string name;
  std::int64_t number;
};

/// As solvers need them: each element is in one group, and no two groups have the same number. Of
/// those that overlap, a periodic side or a material has the say, and else the smallest.
struct PhysicalGroups {
  /// PyFR wants all cells in the group `fluid`, and its own names for periodic sides.
  PhysicalGroups(const SolverMesh& file, const SideFinder& finder, bool for_pyfr);

  std::vector<Physical> all;
  std::map<Side, Index> of_side;
  std::vector<Index> of_cell;
  /// The two sides of each periodic pair in turn.
  std::vector<std::vector<Side>> periodic_sides;
  std::vector<std::string> warnings;
};

}  // namespace rbfmesh::formats
