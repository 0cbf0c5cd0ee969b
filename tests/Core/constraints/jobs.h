// Meshes and checks for the tests of constraints.
#pragma once

#include "tests/Core/adapt_checks.h"
#include "tests/Core/adapt_on_ranks.h"

namespace rbfmesh::testing {

using Where = std::function<bool(const Vec3&)>;

inline bool near(double a, double b) { return std::abs(a - b) < 1e-9; }

/// Adds a box of quads, or of hexahedra if it has cells along z. With `shared`, it reuses the
/// points that lie where its own do.
inline void add_box(Mesh& mesh, const Vec3& low, const Vec3& high, const Eigen::Vector3i& cells,
                    bool shared = true) {
  const Shape shape = cells.z() > 0 ? Shape::Hexahedron : Shape::Quad;
  const Index first = shared ? 0 : mesh.point_count();
  const Vec3 size = (high - low).cwiseQuotient(cells.cwiseMax(1).cast<double>());
  for (int k = 0; k < cells.cwiseMax(1).prod(); ++k) {
    const Eigen::Vector3i at(k % cells.x(), k / cells.x() % cells.y(), k / (cells.x() * cells.y()));
    std::vector<Index> nodes;
    for (const Vec3& corner : topology(shape).corners) {
      const Vec3 point = low + (at.cast<double>() + corner).cwiseProduct(size);
      const auto same =
          std::find_if(mesh.points.begin() + first, mesh.points.end(),
                       [&](const Vec3& other) { return (other - point).norm() < 1e-9; });
      nodes.push_back(static_cast<Index>(same - mesh.points.begin()));
      if (same == mesh.points.end()) mesh.points.push_back(point);
    }
    mesh.add_cell(Element::linear(shape), nodes);
  }
}

inline Mesh box_of(const Vec3& low, const Vec3& high, const Eigen::Vector3i& cells) {
  Mesh mesh;
  add_box(mesh, low, high, cells);
  return mesh;
}

/// A seeded rotation and shift.
inline Eigen::Isometry3d random_pose(std::uint32_t seed) {
  const Points draws = random_points(2, seed + 100);
  return Eigen::Translation3d(3 * draws[0]) *
         Eigen::AngleAxisd(1 + draws[1].x(), draws[1].normalized());
}

/// Targets for the points that `chosen` accepts.
inline Targets targets_of(const Mesh& mesh, const Where& chosen, const Motion& motion) {
  Targets targets;
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (!chosen(mesh.points[point])) continue;
    targets.ids.push_back(point);
    targets.positions.push_back(motion(mesh.points[point]));
  }
  return targets;
}

/// The facets whose corners `chosen` accepts.
inline std::vector<Index> facets_where(const Boundary& boundary, const Where& chosen) {
  std::vector<Index> facets;
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Span<Index> corners = boundary.corners[facet];
    if (std::all_of(corners.begin(), corners.end(),
                    [&](Index p) { return chosen(boundary.points[p]); }))
      facets.push_back(facet);
  }
  return facets;
}

/// Adapts in `pose`, and gives the points back in the mesh's own frame. Expects a valid mesh with
/// no warning, on which the optimiser has worked, and the same from three ranks.
inline Points adapt_posed(Mesh mesh, Targets targets,
                          const Eigen::Isometry3d& pose = Eigen::Isometry3d::Identity(),
                          const OptionsFor& options = nullptr,
                          std::vector<PointRole>* roles = nullptr) {
  const Motion place = [&](const Vec3& p) { return Vec3(pose * p); };
  mesh.points = moved(mesh.points, place);
  targets.positions = moved(targets.positions, place);
  const OptionsFor thorough = [&](const Adapter& adapter) {
    AdaptOptions chosen = options ? options(adapter) : AdaptOptions();
    chosen.shape_goal = chosen.goal().value_or(0.98);
    return chosen;
  };
  const AdaptResult result = adapt_soundly(mesh, targets, thorough(Adapter(mesh)));
  EXPECT_EQ(result.history.back().stage, Stage::Optimize);
  if (mesh.cell_faces.size() == 0) {
    EXPECT_LT(greatest_gap(adapt_on_ranks(mesh, targets, 3, thorough), result.result().points),
              1e-6);
  }
  if (roles != nullptr) *roles = result.roles;
  return moved(result.result().points, [&](const Vec3& p) { return Vec3(pose.inverse() * p); });
}

/// The point of a mesh at a place.
inline Index point_at(const Points& points, const Vec3& place) {
  const auto found = std::find_if(points.begin(), points.end(),
                                  [&](const Vec3& p) { return (p - place).norm() < 1e-9; });
  return found == points.end() ? kNone : static_cast<Index>(found - points.begin());
}

}  // namespace rbfmesh::testing
