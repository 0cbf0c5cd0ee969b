// The parts of the line search for delta, which the paper leaves to the user.
#pragma once

#include <functional>

#include "Core/domain/domain.h"

namespace rbfmesh {

/// Some cells that stand for all, and their points. Empty lists mean the whole mesh.
struct CellSample {
  Flags cells, points;
};

/// Collective. A few thousand cells of a large mesh, and the whole of a small one. Cells are drawn
/// by their distance from `origin`, so the choice does not depend on numbering, units or ranks.
CellSample sample_cells(const Domain& domain, const Vec3& origin);

/// Collective. The root mean square, over the `chosen` cells or all, of the change that `moves`
/// make in the distances between a cell's nodes, as a share of those distances.
double strain(const Domain& domain, const Points& points, const Points& moves, const Flags& chosen);

struct ScaleTrial {
  double delta;
  double gain;
};

/// Climbs from `first` by factors of 3, up to `limit`. If `first` gains nothing, tries up to
/// `retreats` shorter steps instead.
ScaleTrial best_scale(const std::function<double(double)>& gain, double first, double limit,
                      int retreats);

}  // namespace rbfmesh
