// Part 2 of the Robust method: one interpolant of the boundary's motion. Its sites and levels
// follow from the mesh at rest, so it is a smooth function of the targets.
#pragma once

#include <functional>

#include "Core/constraints/placement.h"
#include "Core/warp/body_motion.h"
#include "Core/warp/multilevel.h"
#include "Core/warp/wall_layers.h"

namespace rbfmesh {

/// All calls are collective.
class Warp {
 public:
  /// A field of displacements that comes before the interpolant, which takes up what it leaves.
  using Field = std::function<Points(const Points&)>;
  /// Makes one from what the bodies' motion leaves at the held sites.
  using Coarse = std::function<Field(const Points&)>;

  /// Keeps references to the first two.
  Warp(const Domain& domain, const ConstraintMap& map, bool rough);
  Warp(const Warp&) = delete;
  Warp& operator=(const Warp&) = delete;

  /// The held anchors, less the back of a mesh one cell thick, in an order that no numbering
  /// changes.
  const std::vector<Index>& held_sites() const { return held_; }
  const WallLayers& layers() const { return layers_; }
  /// For each point, the longest distance to a node of its cells, over their order.
  std::vector<double> spacings() const;
  /// How many times larger the largest body has become.
  double overall_scale(const Placement& placement) const;

  /// Every point's place, all but exactly on the constraints. Releases `placement`.
  ///
  /// Sliding, periodic and rigid points go where the held ones alone would take them, are settled
  /// there, and are then sites too.
  Points interpolate(Placement& placement, const Coarse& coarse) const;
  /// Puts the anchors exactly on their constraints, and the wall layers back on their walls.
  Points finish(const Placement& placement, Points points) const;

 private:
  /// Makes the back of a mesh one cell thick, which has no sites, move as its front does.
  void copy_front(Points& points) const;

  const Domain& domain_;
  const ConstraintMap& map_;
  std::vector<Index> held_, sites_;  // the second begins with the first
  std::vector<Index> unheld_;
  Points unheld_rest_;
  Lists unheld_groups_;
  std::optional<BodyMotion> bodies_;
  std::optional<Multilevel> on_held_, on_all_;  // the first only if there are other sites
  Multilevel::Probe at_unheld_{}, at_mesh_{};
  WallLayers layers_;
};

}  // namespace rbfmesh
