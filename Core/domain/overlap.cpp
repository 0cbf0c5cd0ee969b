#include "Core/domain/overlap.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kLowShape = 0.9;  // a cell with an angle that has doubled is below this

/// The share of the full angle or solid angle at `corner` that a cell's straight sides span.
double share_of_turn(const Mesh& mesh, Index cell, Index corner, const Points& points,
                     const Vec3& normal) {
  thread_local std::vector<Index> loop;
  double turns = 0;
  for (int side = 0; side < mesh.side_count(cell); ++side) {
    mesh.side_corners(cell, side, loop);
    if (std::find(loop.begin(), loop.end(), corner) != loop.end()) continue;
    const auto towards = [&](std::size_t k) -> Vec3 {
      return (points[loop[k]] - points[corner]).normalized();
    };
    const Vec3 a = towards(0);
    if (loop.size() == 2) turns += std::atan2(a.cross(towards(1)).dot(normal), a.dot(towards(1)));
    for (std::size_t k = 2; k < loop.size(); ++k) {
      // Half the solid angle of a triangle, after Van Oosterom and Strackee.
      const Vec3 b = towards(k - 1), c = towards(k);
      turns += std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
    }
  }
  return std::abs(turns) / (2 * M_PI);
}

}  // namespace

Flags wrapped_cells(const Domain& domain, const Points& points, const std::vector<double>& shape) {
  const Mesh& mesh = domain.mesh();
  const Orientation orientation = domain.orientation_at(points);
  Flags wrapped(mesh.cell_count(), 0), wraps(mesh.point_count(), 0);
  if (domain.dimension == 2 && !orientation.plane_normal) return wrapped;
  const Vec3 normal = orientation.plane_normal.value_or(Vec3::Zero());
  const auto measure = [&](Index point) {
    const Span<Index> around = domain.connectivity.cells_of_point[point];
    const Span<Index> ring = domain.connectivity.neighbours[point];
    const bool is_corner = std::find(ring.begin(), ring.end(), point) != ring.end();
    if (!is_corner || std::none_of(around.begin(), around.end(),
                                   [&](Index cell) { return shape[cell] < kLowShape; }))
      return;
    double turns = 0;
    for (const Index cell : around) turns += share_of_turn(mesh, cell, point, points, normal);
    wraps[point] = turns > 1.5;
  };
  parallel_for(mesh.point_count(), measure, 256);
  parallel_for(mesh.cell_count(), [&](Index cell) {
    for (const Index point : mesh.cells[cell]) wrapped[cell] |= wraps[point];
  });
  return wrapped;
}

}  // namespace rbfmesh
