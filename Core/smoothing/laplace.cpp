#include "Core/smoothing/laplace.h"

#include "Core/support/parallel.h"

namespace rbfmesh {

Points laplace_step(const Connectivity& cells, const std::vector<Role>& roles,
                    const Points& points) {
  Points moved = points;
  parallel_for(count(points), [&](Index point) {
    if (roles[point] != Role::Free) return;
    Vec3 sum = Vec3::Zero();
    int others = 0;
    for (const Index neighbour : cells.neighbours[point]) {
      sum += points[neighbour] - points[point];
      others += static_cast<int>(neighbour != point);
    }
    if (others > 0) moved[point] += sum / others;
  });
  return moved;
}

}  // namespace rbfmesh
