#include "Filters/Import/Seams.h"

#include <algorithm>
#include <tuple>

#include "Filters/Data/Digest.h"

namespace rbfmesh::filters {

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
