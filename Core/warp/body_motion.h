// The motion of whole bodies, which is taken out of the targets before they are interpolated.
//
// It is the affine motion of the largest body, followed by that of the others against it.
// Interpolating a 180 degree rotation linearly collapses the cells midway between the body and the
// far field, so a large motion is taken in steps, each a small spline fitted where the last left
// off. Their number is fixed and they fade in, so nothing jumps.
#pragma once

#include "Core/rbf/sites.h"
#include "Core/rbf/thin_plate.h"

namespace rbfmesh {

class BodyMotion {
 public:
  /// The map of space for one set of targets.
  struct Map {
    Points operator()(const Points& rest) const;

    Affine affine;
    std::vector<ThinPlate> steps{};
    double share = 0;  ///< Of the steps.
  };

  /// `bodies` numbers the sites' connected parts from 0.
  BodyMotion(const Sites& sites, std::vector<Index> bodies);

  Map map(const Points& targets) const;
  /// For each site, how many times larger its body has become: the mean of its stretches'
  /// logarithms, each direction weighted by the body's extent. So a thickened airfoil has scale 1,
  /// nearly. The last entry is for the largest body.
  std::vector<double> scales(const Points& targets) const;

 private:
  Points sites_;
  std::vector<Index> bodies_;
  std::vector<std::vector<Index>> members_;
  Index largest_ = 0;
  std::vector<Index> step_sites_;
};

}  // namespace rbfmesh
