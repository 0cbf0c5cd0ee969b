// A mesh with the shapes of its cells, as one level of the optimiser hands it to the next.
#pragma once

#include "Core/domain/domain.h"
#include "Core/optimizer/smooth_minimum.h"

namespace rbfmesh {

struct RatedMesh {
  /// Collective.
  RatedMesh(const Domain& of, Points at, Reference against);

  /// The change of `worst`, for a `change` of the points.
  Variation worst_change(Tape& tape, Variation change) const;

  const Domain* domain;
  Points points;
  Reference reference;
  std::shared_ptr<const MeanRatios> ratios;
  /// Of the cells' shapes. An inverted cell counts as 0, since its ratio says little of how far it
  /// is from valid.
  SmoothMinimum worst;
};

using Rated = std::shared_ptr<const RatedMesh>;

}  // namespace rbfmesh
