// The motion of whole bodies, which is taken out of the targets before they are interpolated.
//
// It is the affine motion of the largest body, followed by that of the others against it.
// Interpolating a 180 degree rotation linearly collapses the cells midway between the body and the
// far field, so a large motion is taken in steps, each a small spline fitted where the last left
// off. Their number is fixed and they fade in, so nothing jumps.
#pragma once

#include "Core/rbf/sites.h"
#include "Core/rbf/thin_plate.h"
#include "Core/support/rotation.h"

namespace rbfmesh {

/// How many times larger a body has become: the mean of its stretches' logarithms, each direction
/// weighted by the body's extent. So a thickened airfoil has scale 1, nearly.
class BodyScale {
 public:
  BodyScale(const Points& from, const Points& to);

  double value() const;
  /// By the linear part of best_affine(from, to).
  Mat3 gradient() const;

 private:
  Mat3 linear_;
  Mat3 axes_, extent_;  // the principal axes of the stretch, and in those the extent, of trace 1
  Vec3 squares_;        // of the stretches
};

class BodyMotion {
 public:
  /// The map of space for one set of targets.
  struct Map {
    Points operator()(const Points& rest) const;
    /// The affine motion alone, and then all of the steps.
    Points start(const Points& rest) const;
    Points stepped(Points points) const;

    Affine affine;
    // Of each body against that.
    std::vector<Affine> rigid{};
    Points turns{};
    std::optional<Vec3> normal{};  ///< If all sites lie in a plane.
    Index farthest = 0;            ///< The body that turns and shifts most.
    double arm = 1;                ///< At which a shift counts as a turn.
    double share = 0;              ///< Of the steps.
    double share_rate = 0;         ///< By that body's turn.
    Index most_turned = 0;
    double turn_share = 0;  ///< From 0 for a mild turn of that body to 1 well before half a turn.
    double turn_share_rate = 0;  ///< By its angle.
    std::vector<ThinPlateSolver> solvers{};
    std::vector<ThinPlate> steps{};
  };

  /// `bodies` numbers the sites' connected parts from 0.
  BodyMotion(const Sites& sites, std::vector<Index> bodies);

  const std::vector<Index>& bodies() const { return bodies_; }
  Index largest_body() const { return largest_; }
  Map map(const Points& targets) const;
  /// For each site, its body's BodyScale. The last entry is for the largest body.
  std::vector<double> scales(const Points& targets) const;

 private:
  friend class BodyDerivative;

  void fit_steps(const Points& start, const Points& targets, Map& map) const;

  Points sites_;
  std::vector<Index> bodies_;
  std::vector<std::vector<Index>> members_;
  Index largest_ = 0;
  std::vector<Index> step_sites_;
};

}  // namespace rbfmesh
