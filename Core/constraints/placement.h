// The constraints for one set of targets: every anchor as a function of the unknowns.
#pragma once

#include "Core/constraints/constraint_map.h"
#include "Core/constraints/spread.h"

namespace rbfmesh {

/// A rim's mean leave, over its patch's diameter, that all but frees the patch.
constexpr double kRelease = 0.03;

/// Each anchor that is neither held nor tied has an unknown, its step. A rigid body has two, its
/// shift and its turn, which go by the numbers of its first two members.
struct Linearization {
  struct Link {
    Index unknown;
    Mat3 weight;
  };

  /// For each anchor, its velocity as a sum over unknowns.
  std::vector<std::vector<Link>> links;
  /// For each unknown, the projector on the steps that have an effect.
  std::vector<Mat3> projectors;
};

/// All positions here are for each anchor, and the same on every rank.
///
/// Where a rim leaves its slip surface, or given points break a match, the part that leaves is
/// spread by inverse distance, so the surface is nowhere further off than its rim.
class Placement {
 public:
  /// `positions` has the given points at their targets. Keeps a reference to `map`.
  Placement(const ConstraintMap& map, Points positions);

  const ConstraintMap& map() const { return *map_; }
  /// Held anchors are where they go, those that slide from a target at that, and the others at
  /// rest.
  const Points& held() const { return held_; }

  /// A patch whose rim has left it altogether has nothing to slide on, and had better go where a
  /// `warp` that knows nothing of it takes it. This blends its surface into that. Call it once.
  void release(const Points& warp);
  /// From 0 to 1: how far an anchor is left to the warp, by its role or by release().
  double following(Index anchor) const;

  /// The allowed positions that are nearest to `wanted`.
  Points settle(Points wanted) const;
  /// Where allowed positions get to when the unknowns take `steps`.
  Points advance(Points positions, const Points& steps) const;
  /// The derivative of advance() at no step.
  Linearization linearize(const Points& positions) const;
  /// For each unknown, the second derivative of the work that `forces` do along advance().
  std::vector<Mat3> curvatures(const Points& positions, const Points& forces) const;

 private:
  friend class PlacementDerivative;

  /// For each slip, the anchors that it binds.
  Lists slip_members() const;
  /// Those of a match that no tie enforces, and whose points are all held.
  std::vector<const Relation*> held_relations(Index match) const;
  void spread_gaps();
  Vec3 rim_position(Index anchor) const;
  Spread leaves_of(Index slip) const;
  double release_length(Index slip) const;
  void spread_leaves(Index slip, Span<Index> members);
  /// Periodic images meet half way: in turn, each tie's master goes a share of the way to its
  /// image.
  std::vector<std::pair<const Tie*, double>> meetings() const;
  void meet_half_way(Points& wanted) const;
  void apply_ties(Points& positions) const;
  SlipSurface::Foot foot(Index anchor, const Vec3& position, const Vec3& step) const;

  const ConstraintMap* map_;
  Points held_;
  Points offsets_;                // of a sliding anchor from its surface; of a tied one, its gap
  std::vector<double> releases_;  // for each slip
};

/// How far the positions break one relation of a match.
Vec3 gap_of(const Match& match, const Relation& relation, const Points& rest,
            const Points& positions);

}  // namespace rbfmesh
