// Mends curved cells that nothing else can, by drawing their nodes towards the straight cell.
//
// That always succeeds where the straight cell on the same corners is valid. Each node then returns
// as far as its cells allow, those on the boundary first.
#pragma once

#include "Core/domain/domain.h"

namespace rbfmesh {

struct Straightening {
  Points points;
  std::int64_t inverted = 0;  ///< Cells that it could not mend, of those that can be valid.
  std::int64_t nodes = 0;     ///< On the boundary, that have moved.
  double distance = 0;        ///< The furthest that one of those has.
  Vec3 place = Vec3::Zero();  ///< Where.
};

/// `points` are the mesh's. Corners stay. Collective.
Straightening straighten(const Domain& domain, const Points& points);

}  // namespace rbfmesh
