// How far from the poor cells points may move.
//
// Each cell below some shape reaches some cells out, the more the poorer it is. Towards the end
// of that reach a spring grows without bound, and beyond it points stay. So the work is local, and
// yet no point's freedom comes with a jump. A fold of the input reaches a few times its own depth.
#pragma once

#include "Core/constraints/placement.h"

namespace rbfmesh {

struct Reach {
  struct Source {
    Index cell = kNone;  ///< That reaches a point furthest. It is known only in a job on one rank.
    double rate = 0;     ///< Of the point's spring, by that cell's shortfall.
  };

  std::vector<double> springs;  ///< For each point; infinite if it stays.
  std::vector<Source> sources;
};

/// Collective. Cells reach out if their shape is below `onset`. `lengths` has the size of the cells
/// at each point, at rest.
Reach find_reach(const Domain& domain, const Placement& placement, const MeanRatios& shapes,
                 double onset, const std::vector<double>& lengths);

}  // namespace rbfmesh
