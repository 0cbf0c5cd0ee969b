// A way for the given points from rest to their targets, along which the boundary keeps its
// lengths.
#pragma once

#include "Core/constraints/constraint_map.h"

namespace rbfmesh {

/// On the straight way, an edge that turns by half a turn shrinks to nothing. Here each edge turns
/// steadily, by an angle that is summed along the boundary and so may be several turns, and the
/// points fit the edges by least squares. After Alexa, Cohen-Or and Levin, "As-rigid-as-possible
/// shape interpolation" (2000).
class MotionPath {
 public:
  /// `targets` has a position for each anchor. Keeps a reference to `map`.
  MotionPath(const Domain& domain, const ConstraintMap& map, Points targets);

  /// The anchors after `share` of the motion; all but the given ones stay at rest.
  Points at(double share) const;
  /// Of any edge, in radians.
  double greatest_turn() const;

 private:
  const ConstraintMap& map_;
  Points targets_;
  Lists neighbours_;  // of each given or fixed anchor, among those
  Points turns_;
};

}  // namespace rbfmesh
