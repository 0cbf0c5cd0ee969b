#include "Formats/mesh/seams.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_set>

#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh::formats {

std::vector<SideClaim> claim_sides(const Mesh& mesh, const Flags& flagged, const Places& places,
                                   const std::function<Index(Index)>& part_of) {
  std::vector<SideClaim> claims;
  std::vector<Index> nodes;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> all = mesh.cells[cell];
    if (std::none_of(all.begin(), all.end(), [&](Index p) { return flagged[p]; })) continue;
    const Index part = part_of(cell);
    for (int side = 0; part != kNone && side < mesh.side_count(cell); ++side) {
      mesh.side_nodes(cell, side, nodes);
      std::uint64_t hash = 0;
      for (const Index node : nodes) hash += scramble(places[node]);
      for (const Index node : nodes) {
        if (flagged[node]) claims.push_back({places[node], hash, part, node});
      }
    }
  }
  return claims;
}

std::vector<std::pair<SideClaim, SideClaim>> pair_by_shared_sides(std::vector<SideClaim> claims) {
  const auto where = [](const SideClaim& c) { return std::tie(c.place, c.side); };
  const auto whose = [](const SideClaim& c) { return std::tie(c.place, c.side, c.part); };
  std::sort(claims.begin(), claims.end(),
            [&](const SideClaim& a, const SideClaim& b) { return whose(a) < whose(b); });
  std::vector<std::pair<SideClaim, SideClaim>> pairs;
  const SideClaim* last_open = nullptr;
  for (std::size_t k = 0; k < claims.size(); ++k) {
    // A side that a part has twice is inside it, or is the baffle itself.
    if (k > 0 && whose(claims[k - 1]) == whose(claims[k])) continue;
    if (k + 1 < claims.size() && whose(claims[k + 1]) == whose(claims[k])) continue;
    if (last_open && where(*last_open) == where(claims[k]))
      pairs.emplace_back(*last_open, claims[k]);
    last_open = &claims[k];
  }
  return pairs;
}

void join_rim(const Mesh& mesh, const Rim& rim, const PointLocator& locator, DisjointSets& places) {
  const Lists near = near_rim_points(mesh, rim, locator);
  for (Index k = 0; k < near.size(); ++k) {
    for (const Index other : near[k]) places.join(rim.points[k], other);
  }
}

Places places_of(DisjointSets& sets, Index points) {
  Places places(points);
  for (Index point = 0; point < points; ++point) places[point] = sets.find(point);
  return places;
}

Flags find_baffles(const std::vector<Index>& parts, const Places& places, const Flags& distinct) {
  std::vector<Index> crowds(places.size(), 0);
  for (Index point = 0; point < count(places); ++point) crowds[places[point]] += distinct[point];
  Flags doubled(places.size(), 0);
  std::unordered_set<std::uint64_t> seen;
  for (Index point = 0; point < count(places); ++point) {
    if (point % 65536 == 0) check_cancelled();
    if (!distinct[point] || crowds[places[point]] < 2) continue;
    if (!seen.insert(places[point] << 32U | parts[point]).second) doubled[places[point]] = 1;
  }
  return doubled;
}

DisjointSets join_parts(const PartedMesh& parted) {
  const Places& places = parted.places;
  const Flags doubled = find_baffles(parted.parts, places, parted.distinct);
  DisjointSets same(count(places));
  Flags flagged(places.size(), 0);
  std::vector<Index> host(places.size(), kNone);  // for each place, the point that others join
  for (Index point = count(places) - 1; point >= 0; --point) {
    flagged[point] = doubled[places[point]] && parted.known[point];
    if (flagged[point] || !doubled[places[point]]) host[places[point]] = point;
  }
  for (Index point = 0; point < count(places); ++point) {
    if (!flagged[point]) same.join(point, host[places[point]]);
  }
  const auto part_of = [&](Index cell) {
    const bool is_ghost = !parted.ghost_cells.empty() && parted.ghost_cells[cell];
    return is_ghost ? kNone : parted.parts[parted.mesh.cells[cell][0]];
  };
  for (const auto& [a, b] :
       pair_by_shared_sides(claim_sides(parted.mesh, flagged, places, part_of)))
    same.join(static_cast<Index>(a.point), static_cast<Index>(b.point));
  std::map<std::pair<std::uint64_t, std::int64_t>, Index> with_id;
  for (Index point = 0; point < count(parted.global_ids); ++point) {
    const std::int64_t id = parted.global_ids[point];
    if (flagged[point] && id != kNoId)
      same.join(point, with_id.try_emplace({places[point], id}, point).first->second);
  }
  return same;
}

}  // namespace rbfmesh::formats
