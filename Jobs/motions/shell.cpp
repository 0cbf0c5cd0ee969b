#include "Jobs/motions/shell.h"

#include <Eigen/Geometry>
#include <utility>

#include "Core/mesh/adjacency.h"
#include "Core/quality/majority.h"
#include "Core/quality/orientation.h"
#include "Core/quality/samples.h"
#include "Formats/mesh/builder.h"
#include "Jobs/motions/outward.h"
#include "Jobs/motions/patch_description.h"

namespace rbfmesh::jobs {
namespace {

Span<Index> corners_of(const Mesh& mesh, Index cell) {
  return {mesh.cells[cell].begin(), static_cast<std::size_t>(mesh.side_count(cell))};
}

/// 1 if the cell has an edge from `a` to `b`, -1 if from `b` to `a`, and else 0.
int edge_sense(const Mesh& mesh, Index cell, Index a, Index b) {
  const Span<Index> corners = corners_of(mesh, cell);
  for (Index k = 0; k < count(corners); ++k) {
    const Index from = corners[k], to = corners[(k + 1) % count(corners)];
    if (from == a && to == b) return 1;
    if (from == b && to == a) return -1;
  }
  return 0;
}

/// For each cell, -1 if it runs against most of those that it is joined to by edges of two cells.
std::vector<std::int8_t> windings(const Mesh& mesh, const Partition& partition) {
  const Lists cells_of_point = point_cells(mesh);
  std::vector<SignLink> links, across;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> corners = corners_of(mesh, cell);
    for (Index k = 0; k < count(corners); ++k) {
      const Index a = corners[k], b = corners[(k + 1) % count(corners)];
      across.clear();
      for (const Index other : cells_of_point[a]) {
        const int sense = other == cell ? 0 : edge_sense(mesh, other, a, b);
        if (sense != 0) across.push_back({cell, other, sense > 0});
      }
      if (across.size() == 1) links.push_back(across[0]);
    }
  }
  return majority_signs(mesh, partition, links, std::vector<double>(mesh.cell_count(), 1));
}

/// The cells as the facets of a boundary, wound alike. Only their corners are on its simplices.
Boundary as_boundary(const Mesh& mesh, const Partition& partition) {
  Boundary surface;
  surface.points = mesh.points;
  surface.nodes = mesh.cells;
  const std::vector<std::int8_t> signs = windings(mesh, partition);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> own = corners_of(mesh, cell);
    std::vector<Index> corners(own.begin(), own.end());
    if (signs[cell] < 0) std::reverse(corners.begin(), corners.end());
    surface.corners.push_back(corners);
    for (Index k = 2; k < count(corners); ++k) {
      surface.simplices.push_back({corners[0], corners[k - 1], corners[k]});
      surface.simplex_facets.push_back(cell);
    }
  }
  return surface;
}

}  // namespace

std::vector<std::vector<Index>> shell_faces(const Mesh& mesh, const Partition& partition,
                                            double feature_angle) {
  if (partition.ranks() != nullptr || mesh.dimension() != 2 || own_orientation(mesh).plane_normal)
    return {};
  std::vector<std::vector<Index>> faces =
      facets_of_patches(find_patches(as_boundary(mesh, partition), feature_angle));
  for (std::vector<Index>& face : faces) {
    for (const Index cell : std::exchange(face, {}))
      face.insert(face.end(), mesh.cells[cell].begin(), mesh.cells[cell].end());
    formats::make_set(face);
  }
  return faces;
}

void set_shell_directions(const Mesh& mesh, const Boundary& boundary, const Partition& partition,
                          const Flags& chosen, double feature_angle, Points& directions) {
  Flags on_edge(chosen.size(), 0);
  for (const Index point : boundary.mesh_points) {
    if (point != kNone) on_edge[point] = 1;
  }
  std::vector<Index> faces;
  for (Index cell = 0; mesh.dimension() == 2 && cell < mesh.cell_count(); ++cell) {
    const auto all_are = [&](const Flags& flags) {
      const Span<Index> nodes = mesh.cells[cell];
      return std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return flags[node]; });
    };
    if (all_are(chosen) && !all_are(on_edge)) faces.push_back(cell);
  }
  if (!partition.any(!faces.empty())) return;

  const Boundary surface = as_boundary(mesh, partition);
  Points areas;
  for (Index s = 0; s < surface.simplices.size(); ++s) {
    const Span<Index> corners = surface.simplices[s];
    const Vec3& first = mesh.points[corners[0]];
    areas.emplace_back((mesh.points[corners[1]] - first).cross(mesh.points[corners[2]] - first) /
                       2);
  }
  const Points normals = offset_directions(surface, areas, chosen, feature_angle);
  std::vector<Index> nodes;
  for (const Index cell : faces) {
    const Span<Index> corners = corners_of(mesh, cell);
    for (const Index node : mesh.cells[cell]) directions[node] = mean_of(normals, corners);
    for (int side = 0; side < mesh.side_count(cell); ++side) {
      mesh.side_nodes(cell, side, nodes);
      const Vec3 &from = mesh.points[nodes[0]], &to = mesh.points[nodes[1]];
      for (const Index node : nodes) {
        const double near = (mesh.points[node] - from).norm(),
                     far = (mesh.points[node] - to).norm();
        const double share = near / (near + far + 1e-300);
        directions[node] = (1 - share) * normals[nodes[0]] + share * normals[nodes[1]];
      }
    }
  }
  partition.synchronize(directions);
}

}  // namespace rbfmesh::jobs
