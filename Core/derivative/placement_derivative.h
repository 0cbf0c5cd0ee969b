// The derivative of a Placement by its targets. Each call follows the one of the same name there.
#pragma once

#include "Core/constraints/placement.h"

namespace rbfmesh {

/// All Variations have an entry for each anchor, unless said otherwise.
class PlacementDerivative {
 public:
  /// `placement` is not yet released. `targets` has an entry for each given point. Keeps a
  /// reference to `tape`.
  PlacementDerivative(Tape& tape, Placement placement, Variation targets);

  /// As the calls so far have left it.
  const Placement& placement() const { return placement_; }
  Variation held() const { return held_; }
  /// Of each sliding anchor from its surface, and of each tied one from its masters.
  Variation offsets() const { return offsets_; }
  /// A number for each anchor.
  Variation following() const;

  void release(const Points& warp, Variation change);
  Variation settle(Points wanted, Variation change) const;
  /// `change`, with the tied anchors following from the others.
  Variation apply_ties(Variation change) const;

 private:
  Variation follow_handles(Variation given) const;
  void spread_gaps(Variation held);
  void spread_leaves(Index slip, const std::vector<Index>& members);
  Variation meet_half_way(Variation change) const;
  Variation fit_bodies(const Points& wanted, Variation change) const;

  Tape& tape_;
  Placement placement_;
  const ConstraintMap& map_;
  Index size_;
  Variation held_, offsets_;
  Variation releases_;  // a number for each slip
};

}  // namespace rbfmesh
