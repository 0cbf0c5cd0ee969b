#include "Core/mesh/adjacency.h"

#include <algorithm>
#include <array>

#include "Core/mesh/unions.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// A side, by its four lowest corners and a checksum of the others.
struct Side {
  std::array<Index, 4> corners;
  std::uint64_t rest;
  Index cell;
  int side;

  bool matches(const Side& other) const {
    return corners[1] == other.corners[1] && corners[2] == other.corners[2] &&
           corners[3] == other.corners[3] && rest == other.rest;
  }
};

/// Appends the sides of `cell` whose lowest corner is `point`.
void sides_starting_at(const Mesh& mesh, Index cell, Index point, std::vector<Index>& corners,
                       std::vector<Side>& sides) {
  const Span<Index> nodes = mesh.cells[cell];
  const auto& table = topology(mesh.element(cell).shape()).sides;
  const int side_count = table.empty() ? mesh.side_count(cell) : count(table);
  for (int side = 0; side < side_count; ++side) {
    if (!table.empty()) {
      Index lowest = nodes[table[side][0]];
      for (const int corner : table[side]) lowest = std::min(lowest, nodes[corner]);
      if (lowest != point) continue;
    }
    mesh.side_corners(cell, side, corners);
    std::sort(corners.begin(), corners.end());
    if (corners[0] != point) continue;
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    Side found{{kNone, kNone, kNone, kNone}, 0, cell, side};
    for (std::size_t k = 0; k < corners.size(); ++k) {
      if (k < found.corners.size()) {
        found.corners[k] = corners[k];
      } else {
        found.rest = found.rest * 0x9e3779b97f4a7c15U + corners[k];
      }
    }
    sides.push_back(found);
  }
}

}  // namespace

Lists point_cells(const Mesh& mesh) { return transpose(mesh.cells, mesh.point_count()); }

Lists side_neighbours(const Mesh& mesh, const Lists& cells_of_point) {
  Lists neighbours;
  neighbours.offsets.resize(mesh.cell_count() + 1);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    neighbours.offsets[cell + 1] = neighbours.offsets[cell] + mesh.side_count(cell);
  }
  neighbours.values.resize(neighbours.offsets.back());
  const int last_corner = mesh.dimension() - 1;
  // Equal sides meet at their lowest corner, so each is written by one task.
  parallel_chunks(mesh.point_count(), 1024, [&](Index begin, Index end) {
    std::vector<Index> corners;
    std::vector<Side> sides;
    for (Index point = begin; point < end; ++point) {
      sides.clear();
      for (const Index cell : cells_of_point[point]) {
        sides_starting_at(mesh, cell, point, corners, sides);
      }
      for (const Side& side : sides) {
        const auto twin = std::find_if(sides.begin(), sides.end(), [&](const Side& other) {
          return side.matches(other) && &other != &side;
        });
        Index& neighbour = neighbours.values[neighbours.offsets[side.cell] + side.side];
        neighbour = twin == sides.end() ? kNone : twin->cell;
        if (side.corners[last_corner] == kNone) neighbour = side.cell;
      }
    }
  });
  return neighbours;
}

Lists point_neighbours(const Mesh& mesh, const Lists& cells_of_point) {
  const bool linear = std::all_of(mesh.elements.begin(), mesh.elements.end(),
                                  [](const Element::Pointer& kind) { return kind->is_linear(); });
  Lists corners;
  for (Index cell = 0; !linear && cell < mesh.cell_count(); ++cell) {
    const std::size_t size = topology(mesh.element(cell).shape()).corners.size();
    corners.push_back(size == 0 ? mesh.cells[cell] : Span(mesh.cells[cell].begin(), size));
  }
  return parallel_lists(mesh.point_count(), [&](Index point, std::vector<Index>& list) {
    const Span<Index> found =
        union_of(linear ? mesh.cells : corners, cells_of_point[point], mesh.point_count());
    list.assign(found.begin(), found.end());
  });
}

}  // namespace rbfmesh
