#include "Core/domain/target_plane.h"

#include "Core/mesh/plane.h"

namespace rbfmesh {

void keep_in_plane(const Domain& domain, const Points& targets, Points& points) {
  if (!domain.orientation.plane_normal) return;
  const Frame frame = principal_frame(targets);
  Vec3 normal = frame.rank() == 2 ? frame.normal() : *domain.orientation.plane_normal;
  for (const Vec3& target : targets) {
    if (std::abs(normal.dot(target - frame.origin)) > 1e-12 * (domain.size + target.norm())) return;
  }
  normal = (normal.array().abs() < 1e-13).select(0.0, normal).normalized().eval();
  int axis = 0;
  const bool is_axis = normal.cwiseAbs().maxCoeff(&axis) == 1;
  parallel_for(count(points), [&](Index point) {
    if (domain.connectivity.cells_of_point[point].empty()) return;
    points[point] -= normal.dot(points[point] - frame.origin) * normal;
    if (is_axis) points[point][axis] = frame.origin[axis];
  });
}

}  // namespace rbfmesh
