// A mesh with a rating of each cell, as one level of the optimiser hands it to the next.
#pragma once

#include "Core/energy/cell_bounds.h"
#include "Core/optimizer/smooth_minimum.h"

namespace rbfmesh {

struct RatedMesh {
  /// Collective. A cell is rated by its mean ratio, under the stretch weight of EnergyModel.
  RatedMesh(const Domain& of, Points at, Reference against, double weight_of_stretch = 1);
  /// Collective. A cell is rated 1 / (1 + c e), for the 2-norm e of its excesses. Keeps a reference
  /// to the bounds.
  RatedMesh(const Domain& of, Points at, const CellBounds& against);

  /// Collective. Rated in the same way.
  std::shared_ptr<const RatedMesh> moved_to(Points at) const;
  const std::vector<double>& ratings() const {
    return ratings_.empty() && ratios ? ratios->worst : ratings_;
  }
  /// From the points to the ratings of the cells that are `chosen`.
  Couplings slopes(const Flags& chosen) const;
  /// The change of `worst`, for a `change` of the points.
  Variation worst_change(Tape& tape, Variation change) const;

  const Domain* domain;
  Points points;
  Reference reference = Reference::Rest;
  double stretch_weight = 1;
  const CellBounds* bounds = nullptr;
  std::shared_ptr<const MeanRatios> ratios;  ///< Plain ones; null with bounds.
  /// Of the ratings. An inverted cell counts as 0, since its ratio says little of how far it is
  /// from valid.
  SmoothMinimum worst;

 private:
  std::vector<Excesses> excesses() const;
  void rate_shear();
  void find_worst();

  std::vector<double> ratings_;  // unless they are the ratios
};

using Rated = std::shared_ptr<const RatedMesh>;

}  // namespace rbfmesh
