// Tells which face of the new shape each face of the old one has become.
//
// Faces are paired by their place, direction, size, kind and neighbours, all at once, as an
// assignment problem. One shape may be split where the other is not, so a face that is left over
// then joins a neighbour that it meets smoothly, or on a rough shape any. So a pair is of two sets
// of faces.
#pragma once

#include "Core/fitting/body_alignment.h"

namespace rbfmesh {

struct Pairing {
  Index count = 0;
  /// For each simplex of the old shape and of the new, its pair or kNone.
  std::array<std::vector<Index>, 2> of_simplex;
  /// For each of those simplices, whether its face was left over and has joined a pair.
  std::array<Flags, 2> has_joined;
};

/// With `is_coarse`, the old shape is a mesh, in which one round face may show as a few flat ones.
Pairing pair_faces(const Brep& from, const Brep& to, const BodyAlignment& alignment,
                   bool is_coarse);

}  // namespace rbfmesh
