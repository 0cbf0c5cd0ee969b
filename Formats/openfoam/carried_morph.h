// Carries a morph from a moving mesh back to the points that its motion started from.
#pragma once

#include "Core/mesh/mesh.h"

namespace rbfmesh::formats {

struct CarriedMorph {
  Points points;
  bool is_exact = true;  ///< Whether each connected part had moved rigidly since then.
};

/// `mesh` had been at `rest`, and is morphed to `points`. The moves of a part that has moved
/// rigidly, such as a rotor, are turned back with it. Those of any other are added as they are,
/// which is what a solver that keeps a displacement needs.
CarriedMorph carry_back(const Mesh& mesh, const Points& rest, const Points& points);

}  // namespace rbfmesh::formats
