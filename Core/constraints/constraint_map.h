// Part 1 of the Robust method: what binds each anchor. It follows from the mesh at rest and from
// which points are given; a Placement adds where they go.
#pragma once

#include "Core/constraints/grids.h"
#include "Core/constraints/rigid_body.h"
#include "Core/constraints/sheets.h"
#include "Core/constraints/ties.h"

namespace rbfmesh {

/// The gap from given points to one that is joined to them. It turns as the points round them do.
struct TurningGap {
  Index point;
  Vec3 gap;
  std::vector<Index> frame;  ///< Given anchors.
};

/// An anchor is held, or else tied, or else rigid, or else sliding, or else free.
struct ConstraintMap {
  /// Collective.
  ConstraintMap(const Domain& domain, const GivenPoints& given, const AdaptOptions& options);

  bool is_tied(Index anchor) const { return ties.of_anchor[anchor] != kNone; }
  /// The anchor's surface if that is what binds it; or else null.
  const Slip* slip_of(Index anchor) const {
    const bool slides =
        slips.of_anchor[anchor] != kNone && !is_tied(anchor) && body_of[anchor] == kNone;
    return slides ? &slips.all[slips.of_anchor[anchor]] : nullptr;
  }
  /// Whether it is held, or starts from its target and may slide from there.
  bool is_placed(Index anchor) const { return is_held[anchor] || slides_from_target[anchor]; }
  /// The projector on the moves that an anchor may make on its own, along a plane or a line.
  Mat3 flat_freedom(Index anchor) const;
  /// For each point on this rank.
  std::vector<PointRole> point_roles() const;

  AnchorSet anchors;
  SharedPoints shared;
  BoundaryParts parts;
  Grids grids;
  Sheets sheets;
  Slips slips;
  std::vector<Index> body_of;  ///< For each anchor, its rigid body or kNone.
  Ties ties;
  std::vector<TurningGap> gaps;
  std::vector<RigidBody> bodies;
  Flags is_held;             ///< For each anchor, whether the targets alone say where it goes.
  Flags slides_from_target;  ///< For each anchor; see SlidingTargets.
  Flags follows;             ///< For each anchor, whether it is on a patch that follows.
  Lists slip_rims;           ///< For each slip, the anchors round it that it does not bind.
};

}  // namespace rbfmesh
