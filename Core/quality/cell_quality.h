// Measures of cells.
#pragma once

#include "Core/mesh/simplex.h"
#include "Core/quality/distortion.h"

namespace rbfmesh {

struct MeanRatios {
  /// For each cell, its worst sample's; 0 for a cell that had no volume to begin with.
  std::vector<double> worst;
  /// For each cell, how many times larger than its reference it is.
  std::vector<double> stretch;
};

/// The mean ratio (see distortion.h) of each cell of a mesh that has moved from `rest` to `points`.
MeanRatios mean_ratios(const SampledMesh& samples, const Points& rest, const Points& points,
                       const Orientation& orientation, Reference reference);

/// For each cell a number in [0, 1]: Q for a linear simplex; for a polytope its area or volume
/// against that of a regular polygon or a cube with the same perimeter or surface; for any other
/// cell the worst mean ratio against its regular shape. Cells that `samples` leaves out get 0.
std::vector<double> cell_quality(const Mesh& mesh, const SampledMesh& samples, const Points& points,
                                 const Orientation& orientation);

}  // namespace rbfmesh
