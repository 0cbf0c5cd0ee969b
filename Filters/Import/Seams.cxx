#include "Filters/Import/Seams.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "Core/support/parallel.h"
#include "Filters/Data/Digest.h"

namespace rbfmesh::filters {
namespace {

/// The quick way to toggle the sides of a cell. False for a polytope or a collapsed cell.
bool ToggleDistinctCorners(Span<Index> nodes, const ShapeTopology& shape,
                           std::vector<std::uint64_t>& toggled) {
  const std::size_t corners = shape.corners.size();
  std::array<std::uint64_t, 8> hashes{}, changes{};
  bool distinct = corners > 0;
  for (std::size_t k = 0; k < corners; ++k) {
    hashes[k] = Mix(nodes[k] + 1);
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
Flags OpenCorners(const Mesh& mesh) {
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
      sum += Mix(corners[k] + 1);
      corners[distinct++] = corners[k];
    }
    for (int k = 0; k < distinct; ++k) toggled[corners[k]] ^= sum;
    // A side that has collapsed, as at the pole of a grid, is open however many cells have it.
    for (int k = 0; distinct < dimension && k < distinct; ++k) open[corners[k]] = 1;
  };
  std::vector<Index> loop;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    if (ToggleDistinctCorners(mesh.cells[cell], topology(mesh.element(cell).shape()), toggled))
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
void AddSideNodes(const Mesh& mesh, Flags& open) {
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

Rim FindRim(const Mesh& mesh, double reach) {
  Flags open = OpenCorners(mesh);
  AddSideNodes(mesh, open);
  Rim rim;
  std::vector<Index> places(mesh.point_count(), kNone);
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (!open[point]) continue;
    places[point] = count(rim.Points);
    rim.Points.push_back(point);
  }
  rim.Tolerances.assign(rim.Points.size(), RoundingAt(reach));
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    for (const Index point : mesh.cells[cell]) {
      if (!open[point]) continue;
      double& tolerance = rim.Tolerances[places[point]];
      for (const Index node : mesh.cells[cell]) {
        const double distance = (mesh.points[node] - mesh.points[point]).norm();
        // An edge as short as the last digits is the pole of a grid, not a thin layer.
        if (distance > 1e-15 * reach) tolerance = std::min(tolerance, 0.01 * distance);
      }
    }
  }
  return rim;
}

std::vector<SideClaim> ClaimSides(const Mesh& mesh, const Flags& flagged,
                                  const std::vector<std::uint64_t>& places,
                                  const std::function<Index(Index)>& partOf) {
  std::vector<SideClaim> claims;
  std::vector<Index> nodes;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> all = mesh.cells[cell];
    if (std::none_of(all.begin(), all.end(), [&](Index p) { return flagged[p]; })) continue;
    const Index part = partOf(cell);
    for (int side = 0; part != kNone && side < mesh.side_count(cell); ++side) {
      mesh.side_nodes(cell, side, nodes);
      const std::uint64_t hash = HashOfSet(nodes, [&](Index p) { return places[p]; });
      for (const Index node : nodes) {
        if (flagged[node]) claims.push_back({places[node], hash, part, node});
      }
    }
  }
  return claims;
}

std::vector<std::pair<SideClaim, SideClaim>> PairBySharedSides(std::vector<SideClaim> claims) {
  const auto where = [](const SideClaim& c) { return std::tie(c.Place, c.Side); };
  const auto whose = [](const SideClaim& c) { return std::tie(c.Place, c.Side, c.Part); };
  std::sort(claims.begin(), claims.end(),
            [&](const SideClaim& a, const SideClaim& b) { return whose(a) < whose(b); });
  std::vector<std::pair<SideClaim, SideClaim>> pairs;
  const SideClaim* lastOpen = nullptr;
  for (std::size_t k = 0; k < claims.size(); ++k) {
    // A side that a part has twice is inside it, or is the baffle itself.
    if (k > 0 && whose(claims[k - 1]) == whose(claims[k])) continue;
    if (k + 1 < claims.size() && whose(claims[k + 1]) == whose(claims[k])) continue;
    if (lastOpen && where(*lastOpen) == where(claims[k])) pairs.emplace_back(*lastOpen, claims[k]);
    lastOpen = &claims[k];
  }
  return pairs;
}

}  // namespace rbfmesh::filters
