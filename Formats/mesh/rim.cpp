#include "Formats/mesh/rim.h"

#include <algorithm>
#include <array>

#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh::formats {
namespace {

/// The quick way to toggle the sides of a cell. False for a polytope or a collapsed cell.
bool toggle_distinct_corners(Span<Index> nodes, const ShapeTopology& shape,
                             std::vector<std::uint64_t>& toggled) {
  const std::size_t corners = shape.corners.size();
  std::array<std::uint64_t, 8> hashes{}, changes{};
  bool distinct = corners > 0;
  for (std::size_t k = 0; k < corners; ++k) {
    hashes[k] = scramble(nodes[k] + 1);
    for (std::size_t j = 0; j < k; ++j) distinct &= nodes[j] != nodes[k];
  }
  if (!distinct) return false;
  for (const auto& side : shape.sides) {
    std::uint64_t sum = 0;
    for (const int corner : side) sum += hashes[corner];
    for (const int corner : side) changes[corner] ^= sum;
  }
  for (std::size_t k = 0; k < corners; ++k) toggled[nodes[k]] ^= changes[k];
  return true;
}

/// Flags the corners of open sides, with no need for adjacency: each side toggles its hash at its
/// corners, so those that two cells share cancel.
Flags open_corners(const Mesh& mesh) {
  std::vector<std::uint64_t> toggled(mesh.point_count(), 0);
  Flags open(mesh.point_count(), 0);
  const int dimension = mesh.dimension();
  const auto toggle = [&](Index* corners, int size) {
    int distinct = 0;
    std::uint64_t sum = 0;
    for (int k = 0; k < size; ++k) {
      bool repeated = false;
      for (int j = 0; j < distinct; ++j) repeated |= corners[j] == corners[k];
      if (repeated) continue;
      sum += scramble(corners[k] + 1);
      corners[distinct++] = corners[k];
    }
    for (int k = 0; k < distinct; ++k) toggled[corners[k]] ^= sum;
    // A side that has collapsed, as at the pole of a grid, is open however many cells have it.
    for (int k = 0; distinct < dimension && k < distinct; ++k) open[corners[k]] = 1;
  };
  std::vector<Index> loop;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    if (toggle_distinct_corners(mesh.cells[cell], topology(mesh.element(cell).shape()), toggled))
      continue;
    for (int side = 0; side < mesh.side_count(cell); ++side) {
      mesh.side_corners(cell, side, loop);
      toggle(loop.data(), count(loop));
    }
  }
  for (Index point = 0; point < mesh.point_count(); ++point) open[point] |= toggled[point] != 0;
  return open;
}

/// Also flags the other nodes of each curved side whose corners are all flagged.
void add_side_nodes(const Mesh& mesh, Flags& open) {
  std::vector<Index> nodes;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    if (mesh.element(cell).is_linear()) continue;
    for (int side = 0; side < mesh.side_count(cell); ++side) {
      mesh.side_corners(cell, side, nodes);
      if (!std::all_of(nodes.begin(), nodes.end(), [&](Index p) { return open[p]; })) continue;
      mesh.side_nodes(cell, side, nodes);
      for (const Index node : nodes) open[node] = 1;
    }
  }
}

}  // namespace

Rim find_rim(const Mesh& mesh, double reach) {
  Flags open = open_corners(mesh);
  add_side_nodes(mesh, open);
  Rim rim;
  std::vector<Index> places(mesh.point_count(), kNone);
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (!open[point]) continue;
    places[point] = count(rim.points);
    rim.points.push_back(point);
  }
  rim.tolerances.assign(rim.points.size(), rounding_at(reach));
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    for (const Index point : mesh.cells[cell]) {
      if (!open[point]) continue;
      double& tolerance = rim.tolerances[places[point]];
      for (const Index node : mesh.cells[cell]) {
        const double distance = (mesh.points[node] - mesh.points[point]).norm();
        // An edge as short as the last digits is the pole of a grid, not a thin layer.
        if (distance > 1e-15 * reach) tolerance = std::min(tolerance, 0.01 * distance);
      }
    }
  }
  return rim;
}

Lists near_rim_points(const Mesh& mesh, const Rim& rim, const PointLocator& locator) {
  return parallel_lists(count(rim.points), [&](Index k, std::vector<Index>& list) {
    for (const auto& hit : locator.within(mesh.points[rim.points[k]], rim.tolerances[k])) {
      if (hit.point != k && hit.distance <= rim.tolerances[hit.point])
        list.push_back(rim.points[hit.point]);
    }
  });
}

}  // namespace rbfmesh::formats
