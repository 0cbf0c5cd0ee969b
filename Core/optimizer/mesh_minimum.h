// A minimum of a mesh's energy, and its derivative.
//
// The energy depends on the mesh that it starts from in several ways: through the held points, the
// regularisation, the cells' sizes, and their shapes, which set the active set and the hold on wall
// layers.
#pragma once

#include "Core/derivative/warp_derivative.h"
#include "Core/optimizer/active_set.h"
#include "Core/optimizer/mesh_energy.h"

namespace rbfmesh {

/// With all that its energy was made from.
struct MeshMinimum {
  /// Of what it depends on. The last is a number.
  struct Changes {
    const WarpDerivative& warp;
    Variation start, goal;
  };

  /// The change of its points. For a converged minimum of a volume or planar mesh, on one rank. The
  /// tape refers to this object and to `problem`.
  Variation differentiate(Tape& tape, const Problem& problem, const Changes& changes) const;

  Start start;
  ActiveSet active;
  double goal;
  Freedom freedom;
  Sampling sampling = Sampling::Coarse;
  Objective::State state{};  ///< Empty until it is found.
  int iterations = 0;        ///< Of the last linear solve.
  /// Null unless it has a LimitTerm. The active set then has no goal that changes.
  const CellBounds* bounds = nullptr;
};

}  // namespace rbfmesh
