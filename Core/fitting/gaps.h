// How far a fitted mesh is from its target, both ways, and whether that is more than its facets'
// size explains.
#pragma once

#include "Core/fitting/fit.h"
#include "Core/fitting/shape_map.h"
#include "Core/fitting/skin.h"

namespace rbfmesh {

struct FittedSkin {
  const Skin& skin;
  const Flags& is_fitted;   ///< For each facet.
  const Points& positions;  ///< For each point.
  const Brep* source;       ///< Null if the mesh was its own. A gap that it had already is no miss.
  bool is_told;             ///< Whether the user chose the facets, so that no other can miss.
};

/// Sets the result's distances and its miss. Collective.
void measure_gaps(const FittedSkin& fitted, const Brep& target,
                  const std::vector<Mismatch>& mismatches, const Adapter& adapter,
                  FitResult& result);

}  // namespace rbfmesh
