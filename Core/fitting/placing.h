// What the Adapter is told of the skin: which nodes go where, and which of them may slide on.
#pragma once

#include "Core/constraints/sliding_targets.h"
#include "Core/fitting/fit.h"
#include "Core/fitting/shape_map.h"
#include "Core/fitting/skin.h"

namespace rbfmesh {

/// Nodes on edges are prescribed, and so are those of a face that has not changed. The others slide
/// on their new face. Where a fitted face ends on a patch that is not, its nodes stay on both.
struct Placing {
  /// `landmarks` are those of all ranks.
  Placing(const Skin& skin, const Footing& footing, const ShapeMap& map, const Brep& target,
          const FitOptions& options, const std::vector<PointKey>& landmarks);

  Targets targets;
  std::shared_ptr<const SlidingTargets> sliding;
  Flags is_fitted;  ///< For each facet.
  Index changed_pairs = 0;
};

}  // namespace rbfmesh
