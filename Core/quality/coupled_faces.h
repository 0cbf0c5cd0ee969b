// The boundary faces that a finite-volume solver joins across periodic sides.
#pragma once

#include "Core/discretization.h"
#include "Core/mesh/boundary.h"

namespace rbfmesh {

struct CoupledFace {
  Index cell;
  int side;
  Index partner;             ///< Its place among the coupled faces of all ranks, in rank order.
  Eigen::Matrix3d rotation;  ///< Takes a vector at the partner to one here.
};

/// This rank's boundary facets that one of the transforms lays on another facet, or another on
/// them.
std::vector<CoupledFace> couple_faces(const Boundary& boundary,
                                      const std::vector<Eigen::Isometry3d>& periodic);

}  // namespace rbfmesh
