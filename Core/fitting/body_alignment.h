// Lays each body of the old shape roughly on its part of the new one, so that their faces can be
// told by place and direction.
#pragma once

#include "Core/fitting/brep.h"
#include "Core/rbf/affine.h"

namespace rbfmesh {

/// Points of the old shape, and where they must go.
struct Landmarks {
  Points from, to;
};

struct BodyAlignment {
  /// Turns the normals of `to` to face as those of `from` do.
  BodyAlignment(const Brep& from, Brep& to, const Landmarks& landmarks, const Vec3& plane_normal);

  const Affine& of(Index simplex) const { return motions[body_of[simplex]]; }
  /// A normal of the old shape, as the motion turns it.
  Vec3 turned(Index simplex, const Vec3& normal) const;

  std::vector<Index> body_of;  ///< For each simplex of the old shape.
  Flags has_target;            ///< For each body, whether any part of the new shape is its own.
  /// For each body. One that lies on the new shape in good part has no motion.
  std::vector<Affine> motions;
};

}  // namespace rbfmesh
