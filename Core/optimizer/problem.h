// What the optimiser's levels are told of a job.
#pragma once

#include "Core/constraints/placement.h"
#include "Core/optimizer/rated_mesh.h"
#include "Core/warp/wall_hold.h"

namespace rbfmesh {

struct Problem {
  const Domain& domain;
  const Placement& placement;
  WallHold walls;
  double scale;  ///< How many times larger the mesh has become, overall.
  Reference reference;
  std::optional<double> good_shape;  ///< Empty for a goal that follows the need.
  double least_goal = 0;             ///< Under that goal.
  double stretch_weight = 1;         ///< See EnergyModel.
  double most_goal = 1;              ///< Over the goal that follows the need, with no derivative.

  double stretch_weight_against(Reference against) const;
  Rated rate(Points points, Reference against) const {
    return std::make_shared<RatedMesh>(domain, std::move(points), against,
                                       stretch_weight_against(against));
  }
};

/// Collective. Less than 1 for finite volumes that mostly have axes, unless a shape is asked for.
double stretch_weight_for(const Domain& domain, const AdaptOptions& options);

inline Reference reference_of(const AdaptOptions& options) {
  return options.optimization == Optimization::IdealShape ? Reference::Regular : Reference::Rest;
}

}  // namespace rbfmesh
