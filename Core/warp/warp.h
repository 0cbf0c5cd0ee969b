// Part 2 of the Robust method: one interpolant of the boundary's motion. Its sites and levels
// follow from the mesh at rest, so it is a smooth function of the targets.
#pragma once

#include <functional>

#include "Core/constraints/placement.h"
#include "Core/warp/body_motion.h"
#include "Core/warp/multilevel.h"
#include "Core/warp/relaxation.h"
#include "Core/warp/wall_layers.h"

namespace rbfmesh {

/// All calls are collective.
class Warp {
 public:
  /// A field of displacements that comes before the interpolant, which takes up what it leaves.
  using Field = std::function<Points(const Points&)>;
  /// Makes one from what the bodies' motion leaves at the held sites.
  using Coarse = std::function<Field(const Points&)>;

  /// The interpolant's points, with what their derivative needs.
  struct Interpolation {
    /// Relaxation::concession(), or 0.
    double concession() const { return relaxation ? relaxation->concession() : 0; }

    Placement unreleased;
    BodyMotion::Map bodies;
    Points guide{};  ///< What the placement was released with, if anything.
    std::optional<Relaxation> relaxation{};
    Points points{};    ///< All but exactly on the constraints.
    Points restored{};  ///< The anchors, before finish() last settled them.
  };

  /// Keeps references to the first two.
  Warp(const Domain& domain, const ConstraintMap& map, bool rough);
  Warp(const Warp&) = delete;
  Warp& operator=(const Warp&) = delete;

  /// The held anchors, less the back of a mesh one cell thick, in an order that no numbering
  /// changes.
  const std::vector<Index>& held_sites() const { return held_; }
  const WallLayers& layers() const { return layers_; }
  /// For each point, the longest distance to a node of its cells, over their order.
  const std::vector<double>& spacings() const;
  /// How many times larger the largest body has become.
  double overall_scale(const Placement& placement) const;

  /// Releases `placement`. A Relaxation aims above `good_shape`, unless that is 0.
  ///
  /// Sliding, periodic and rigid points go where the held ones alone would take them, are settled
  /// there, and are then sites too.
  Interpolation interpolate(Placement& placement, const Coarse& coarse, double good_shape) const;
  /// Its points, with the anchors exactly on their constraints and the wall layers on their walls.
  Points finish(const Placement& placement, Interpolation& done) const;

 private:
  friend class WarpDerivative;

  std::vector<double> anchor_scales(const Points& targets) const;
  void find_coarse_space(const Sites& held);
  /// Makes the back of a mesh one cell thick, which has no sites, move as its front does.
  void copy_front(Points& points) const;

  const Domain& domain_;
  const ConstraintMap& map_;
  std::vector<Index> held_, sites_;  // the second begins with the first
  std::vector<Index> unheld_;
  Points sites_rest_, unheld_rest_;
  Lists unheld_groups_;
  std::optional<BodyMotion> bodies_;
  std::optional<Multilevel> on_held_, on_all_;  // the first only if there are other sites
  Multilevel::Probe at_unheld_{}, at_mesh_{};
  std::optional<CoarseSpace> coarse_;
  WallLayers layers_;
  mutable std::vector<double> spacings_;  // empty until asked for
};

}  // namespace rbfmesh
