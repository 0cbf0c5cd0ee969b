// The shear that a motion prescribes for the boundary's own faces, which no move of the interior
// can take out of their cells.
#pragma once

#include "Core/constraints/constraint_map.h"
#include "Core/optimizer/smooth_minimum.h"

namespace rbfmesh {

/// The mean ratio of a cube that is sheared by an angle in radians: (cos angle)^(2/3).
double shear_rating(double angle);

/// Rates the change of each corner's angle. Only quads whose corners are all held count.
struct BoundaryShear {
  /// Collective.
  BoundaryShear(const Domain& domain, const ConstraintMap& map, const Points& points);

  double rating = 1;  ///< The smooth minimum over the corners.
  Couplings slopes;   ///< From the points to that number.
};

}  // namespace rbfmesh
