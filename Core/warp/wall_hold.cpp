#include "Core/warp/wall_hold.h"

#include "Core/support/smooth_step.h"

namespace rbfmesh {

std::vector<WallDepth> WallHold::depths(const Mesh& cells,
                                        const std::vector<double>& shapes) const {
  // A thin cell is held in full from this shape up. A thick one takes room from its neighbours, so
  // its hold only begins there.
  constexpr double kPoorShape = 0.5;
  const std::vector<double> in_layer = thin.depths(cells);
  std::vector<WallDepth> found(shapes.size());
  parallel_for(count(found), [&](Index cell) {
    const double t = shapes[cell] / kPoorShape;
    const double on_wall = thick != nullptr ? thick->strength_at(cells.cells[cell]) : 0;
    found[cell] = {
        in_layer[cell] * smooth_step(t) + turn_share * on_wall * smooth_step(t - 1),
        (in_layer[cell] * smooth_step_slope(t) + turn_share * on_wall * smooth_step_slope(t - 1)) /
            kPoorShape,
        on_wall * smooth_step(t - 1)};
  });
  return found;
}

}  // namespace rbfmesh
