#include "Formats/mesh/sides.h"

#include <algorithm>

#include "Core/mesh/adjacency.h"
#include "Core/support/select.h"
#include "Formats/mesh/builder.h"

namespace rbfmesh::formats {

SideFinder::SideFinder(const Mesh& mesh) : mesh_(&mesh), cells_of_point_(point_cells(mesh)) {}

std::vector<Side> SideFinder::with_corners(Span<Index> corners) const {
  std::vector<Side> found;
  std::vector<Index> own;
  for (const Index cell : cells_of_point_[corners[0]]) {
    for (int side = 0; side < mesh_->side_count(cell); ++side) {
      mesh_->side_corners(cell, side, own);
      if (std::is_permutation(own.begin(), own.end(), corners.begin(), corners.end()))
        found.emplace_back(cell, side);
    }
  }
  return found;
}

std::vector<Side> SideFinder::sides_of(const Patch& patch) const {
  std::vector<Side> sides;
  for (Index face = 0; face < patch.faces.size(); ++face) {
    if (const std::vector<Side> found = with_corners(patch.faces[face]); !found.empty())
      sides.push_back(found[0]);
  }
  if (patch.faces.size() == 0) {
    Flags member(mesh_->point_count(), 0);
    std::vector<Index> cells, corners;
    for (const Index point : patch.points) {
      member[point] = 1;
      cells.insert(cells.end(), cells_of_point_[point].begin(), cells_of_point_[point].end());
    }
    make_set(cells);
    for (const Index cell : cells) {
      for (int side = 0; side < mesh_->side_count(cell); ++side) {
        mesh_->side_corners(cell, side, corners);
        if (std::all_of(corners.begin(), corners.end(), [&](Index p) { return member[p]; }) &&
            with_corners(corners).size() == 1)
          sides.emplace_back(cell, side);
      }
    }
  }
  make_set(sides);
  return sides;
}

std::vector<Index> SideFinder::nodes_of(const Patch& patch) const {
  std::vector<Index> all = patch.points, nodes;
  for (const auto& [cell, side] : sides_of(patch)) {
    mesh_->side_nodes(cell, side, nodes);
    all.insert(all.end(), nodes.begin(), nodes.end());
  }
  make_set(all);
  return all;
}

SideElement side_element(const Element& cell, int side) {
  const std::vector<int>& corners = topology(cell.shape()).sides[side];
  std::vector<int> nodes = cell.side_nodes(side);
  const Vec3& origin = cell.nodes()[corners[0]];
  const Vec3 u = cell.nodes()[corners[1]] - origin;
  if (corners.size() == 2) {
    std::sort(nodes.begin(), nodes.end(),
              [&](int a, int b) { return u.dot(cell.nodes()[a]) < u.dot(cell.nodes()[b]); });
    return {nullptr, nodes};
  }
  const Vec3 v = 2 * (between_corners(cell.shape(), {corners[0], corners.back()}) - origin);
  const Vec3 normal = u.cross(v) / u.cross(v).squaredNorm();
  const Shape shape = corners.size() == 3 ? Shape::Triangle : Shape::Quad;
  Points positions = topology(shape).corners;
  for (std::size_t k = corners.size(); k < nodes.size(); ++k) {
    const Vec3 offset = cell.nodes()[nodes[k]] - origin;
    Vec3 at(offset.cross(v).dot(normal), u.cross(offset).dot(normal), 0);
    // On the collapsed cube, a pyramid's triangle is a square.
    if (cell.shape() == Shape::Pyramid && shape == Shape::Triangle) at.x() *= 1 - at.y();
    positions.push_back(at);
  }
  const std::optional<CellType> type = type_with_nodes(shape, positions);
  return type ? SideElement{type->element, select(nodes, type->order)}
              : SideElement{nullptr, nodes};
}

}  // namespace rbfmesh::formats
