// Moves a wall by the displacements of another model.
#pragma once

#include "Core/mapping/mapper.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

struct MappedDisplacements {
  Points displacements;     ///< For each point of the wall.
  std::string description;  ///< Completes "Points were matched ...".
  std::vector<std::string> warnings;
};

/// What to say if Mapper::misses_twist().
extern const char* const kMissedTwist;

/// The arguments of Mapper::map().
struct StructureMotion {
  Points displacements, rotations;
  bool is_linear;
  bool may_twist;  ///< False for a model in two dimensions.
};

MappedDisplacements map_displacements(Mapper& mapper, const StructureMotion& motion);

/// The table has x, y, z, dx, dy, dz and perhaps rx, ry, rz. Throws ReadError.
MappedDisplacements map_table(const fs::path& path, const Points& wall);

}  // namespace rbfmesh::jobs
