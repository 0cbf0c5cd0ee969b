#include "Filters/Parallel/Keys.h"

#include <map>
#include <set>

#include "Core/support/disjoint_sets.h"
#include "Core/support/select.h"
#include "Filters/Data/Digest.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Job/Job.h"
#include "Formats/mesh/point_locator.h"
#include "Formats/mesh/seams.h"

namespace rbfmesh::filters {
namespace {

/// Alters the keys of the flagged points so that only those that are one point stay equal.
void SeparateBaffles(const Mesh& mesh, const Flags& flagged, Communicator* ranks,
                     std::vector<PointKey>& keys) {
  const int self = RankOf(ranks);
  std::vector<std::uint64_t> places(keys.size());
  for (std::size_t point = 0; point < keys.size(); ++point) places[point] = keys[point][0];
  const auto claims =
      all_gather(ranks, formats::claim_sides(mesh, flagged, places, [&](Index) { return self; }));
  std::map<std::pair<std::int64_t, std::int64_t>, Index> numbers;  // of (rank, point)
  for (const formats::SideClaim& claim : claims)
    numbers.try_emplace({claim.part, claim.point}, count(numbers));
  DisjointSets same(count(numbers));
  for (const auto& [a, b] : formats::pair_by_shared_sides(claims))
    same.join(numbers[{a.part, a.point}], numbers[{b.part, b.point}]);
  std::set<Index> taken;
  for (const auto& [who, number] : numbers) {
    if (who.first != self) continue;
    if (!taken.insert(same.find(number)).second) {
      throw InvalidInput(text("The mesh has two points at ", place(mesh.points[who.second]),
                              " in one piece and one in the next. Give it global point ids, so "
                              "that they can be told apart."));
    }
    keys[who.second][1] += Mix(same.find(number) + 1);
  }
}

}  // namespace

bool CanServeAsKeys(const std::vector<std::int64_t>& ids, const Mesh& mesh, const Flags& used,
                    Communicator* ranks) {
  std::vector<IdTable::Entry> entries;
  bool complete = true;
  for (Index point = 0; point < mesh.point_count() && complete; ++point) {
    if (!used[point]) continue;
    complete = !ids.empty() && ids[point] != NoId;
    if (complete) entries.push_back({ids[point], point});
  }
  return OnEveryRank(ranks, complete) && IdTable(std::move(entries), mesh.points, ranks).IsGlobal();
}

std::vector<PointKey> KeysOfPositions(const Mesh& mesh, const std::vector<Index>& rim,
                                      Communicator* ranks) {
  std::vector<PointKey> keys(mesh.point_count());
  parallel_for(mesh.point_count(), [&](Index point) {
    keys[point] = {HashOf(mesh.points[point]), HashOf(mesh.points[point], 1)};
  });
  const std::vector<Index> first = formats::first_at_same_place(select(mesh.points, rim));
  std::vector<PointKey> doubled;
  for (Index k = 0; k < count(rim); ++k) {
    if (first[k] != k) doubled.push_back(keys[rim[k]]);
  }
  doubled = all_gather(ranks, doubled);
  if (doubled.empty()) return keys;
  std::sort(doubled.begin(), doubled.end());
  Flags flagged(keys.size(), 0);
  for (const Index point : rim)
    flagged[point] = std::binary_search(doubled.begin(), doubled.end(), keys[point]);
  SeparateBaffles(mesh, flagged, ranks, keys);
  return keys;
}

}  // namespace rbfmesh::filters
