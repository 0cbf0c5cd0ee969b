// Part 2 of the Robust method: one interpolant of the boundary's motion. Its sites and levels
// follow from the mesh at rest, so it is a smooth function of the targets.
#pragma once

#include <functional>

#include "Core/constraints/placement.h"
#include "Core/warp/body_motion.h"
#include "Core/warp/multilevel.h"
#include "Core/warp/wall_hold.h"

namespace rbfmesh {

/// All calls are collective.
class Warp {
 public:
  /// A field of displacements that comes before the interpolant, which takes up what it leaves.
  using Field = std::function<Points(const Points&)>;
  /// Makes one from what the bodies' motion leaves at the held sites.
  using Predictor = std::function<Field(const Points&)>;

  /// A mesh before finish().
  struct Draft {
    Points points;          ///< All but exactly on the constraints.
    Points restored;        ///< The anchors, before finish() last settled them.
    double turn_share = 0;  ///< That of the bodies' motion.
  };
  /// The interpolant's points, with what their derivative needs.
  struct Interpolation {
    Placement unreleased;
    BodyMotion::Map bodies;
    Points guide{};  ///< What the placement was released with, if anything.
    Draft draft{};
  };

  /// Keeps references to the first two.
  Warp(const Domain& domain, const ConstraintMap& map, bool rough);
  Warp(const Warp&) = delete;
  Warp& operator=(const Warp&) = delete;

  /// The held anchors, less the back of a mesh one cell thick, in an order that no numbering
  /// changes.
  const std::vector<Index>& held_sites() const { return held_; }
  /// For each of those, its body and the size of its cells.
  const std::vector<Index>& held_bodies() const { return bodies_->bodies(); }
  const std::vector<double>& held_spacings() const { return held_spacings_; }
  /// Those, and then the other anchors on which the interpolant has sites.
  const std::vector<Index>& sites() const { return sites_; }
  WallHold wall_hold(const Draft& draft) const;
  /// How many times larger the largest body has become.
  double overall_scale(const Placement& placement) const;

  /// Releases `placement`. `predictor` may be null.
  ///
  /// Sliding, periodic and rigid points go where the held ones alone would take them, are settled
  /// there, and are then sites too.
  Interpolation interpolate(Placement& placement, const Predictor& predictor) const;
  /// A draft's `points` plus a `field` of displacements, less the interpolant of what that would
  /// break at the sites.
  Points add_field(const ThinPlate& field, Points points) const;
  /// Its points, with the anchors exactly on their constraints and the wall layers on their walls.
  Points finish(const Placement& placement, Draft& draft) const;

 private:
  friend class WarpDerivative;

  std::vector<double> anchor_scales(const Points& targets) const;
  /// Those of all bodies but the largest.
  const WallLayers& thick_layers() const;
  /// What the thick layers, in full, would add to a draft's points.
  Points thick_layer_moves(const Placement& placement, const Points& points) const;
  /// Whether the placement is released with the interpolant itself, since it has no sliding sites.
  bool releases_late() const;
  /// Makes the back of a mesh one cell thick, which has no sites, move as its front does.
  void copy_front(Points& anchors) const;
  void copy_fronts(Points& points) const;

  const Domain& domain_;
  const ConstraintMap& map_;
  std::vector<Index> held_, sites_;  // the second begins with the first
  std::vector<Index> unheld_;
  Points sites_rest_, unheld_rest_;
  Lists unheld_groups_;
  std::optional<BodyMotion> bodies_;
  std::optional<Multilevel> on_held_, on_all_;  // the first only if there are other sites
  Multilevel::Probe at_unheld_{}, at_mesh_{};
  WallLayers layers_;
  mutable std::optional<WallLayers> thick_layers_;  // made when a body first turns far
  std::vector<double> held_spacings_;
};

}  // namespace rbfmesh
