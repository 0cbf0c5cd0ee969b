#include "Core/quality/majority.h"

#include <algorithm>
#include <map>
#include <set>

#include "Core/support/disjoint_sets.h"
#include "Core/support/hash.h"

namespace rbfmesh {
namespace {

/// Names a cell alike on every rank that holds it.
PointKey cell_key(const Mesh& mesh, const Partition& partition, Index cell) {
  PointKey sum{};
  for (const Index point : mesh.cells[cell]) {
    const PointKey key = partition.key(point);
    sum[0] += scramble(key[0] + scramble(key[1]));
    sum[1] += scramble(key[1] + scramble(~key[0]));
  }
  return sum;
}

/// Gives each halo cell the group that its owner has for it, and returns how the groups of all
/// ranks are linked by that.
std::vector<SignLink> adopt_halo(const Mesh& mesh, const Partition& partition, SignGroups& groups) {
  struct Member {
    PointKey key;
    Index group;
    Index opposite;
  };
  std::map<PointKey, Index> halo;
  std::vector<PointKey> wanted;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (partition.owns_cell(cell)) continue;
    wanted.push_back(cell_key(mesh, partition, cell));
    halo[wanted.back()] = cell;
  }
  wanted = all_gather(partition.ranks(), std::move(wanted));
  std::sort(wanted.begin(), wanted.end());
  std::vector<Member> answers;
  for (Index cell = 0; cell < mesh.cell_count() && partition.owns_cell(cell); ++cell) {
    const PointKey key = cell_key(mesh, partition, cell);
    if (!std::binary_search(wanted.begin(), wanted.end(), key)) continue;
    answers.push_back({key, groups.of_item[cell], groups.opposite[cell]});
  }
  std::set<std::array<Index, 3>> found;
  for (const Member& member : all_gather(partition.ranks(), std::move(answers))) {
    const auto entry = halo.find(member.key);
    if (entry == halo.end()) continue;
    const Index cell = entry->second;
    found.insert({groups.of_item[cell], member.group, member.opposite != groups.opposite[cell]});
    groups.of_item[cell] = member.group;
    groups.opposite[cell] = member.opposite;
  }
  std::vector<SignLink> links;
  for (const auto& link : all_gather(partition.ranks(), std::vector(found.begin(), found.end()))) {
    links.push_back({link[0], link[1], link[2] != 0});
  }
  return links;
}

void join_ranks(const Mesh& mesh, const Partition& partition, SignGroups& groups) {
  const std::vector<Index> sizes = all_gather(partition.ranks(), std::vector<Index>{groups.size});
  const Index before = std::accumulate(sizes.begin(), sizes.begin() + partition.ranks()->rank(), 0);
  for (Index& group : groups.of_item) group += before;
  const SignGroups joined = link_signs(std::accumulate(sizes.begin(), sizes.end(), 0),
                                       adopt_halo(mesh, partition, groups));
  groups.size = joined.size;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    groups.opposite[cell] ^= joined.opposite[groups.of_item[cell]];
    groups.of_item[cell] = joined.of_item[groups.of_item[cell]];
  }
}

}  // namespace

SignGroups link_signs(Index items, const std::vector<SignLink>& links) {
  // Member 2i stands for "i is positive" and 2i + 1 for "i is negative".
  DisjointSets sets(2 * items);
  for (const SignLink& link : links) {
    const Index flip = link.opposite ? 1 : 0;
    if (sets.find(2 * link.first) == sets.find(2 * link.second + 1 - flip)) continue;
    sets.join(2 * link.first, 2 * link.second + flip);
    sets.join(2 * link.first + 1, 2 * link.second + 1 - flip);
  }
  SignGroups groups{0, std::vector<Index>(items), Flags(items)};
  for (Index i = 0; i < items; ++i) {
    const Index root = sets.find(2 * i);
    groups.of_item[i] = root == 2 * i ? groups.size++ : groups.of_item[root / 2];
    groups.opposite[i] = root % 2;
  }
  return groups;
}

std::vector<std::int8_t> majority_signs(const Mesh& mesh, const Partition& partition,
                                        const std::vector<SignLink>& links,
                                        const std::vector<double>& weights) {
  SignGroups groups = link_signs(mesh.cell_count(), links);
  if (partition.ranks() != nullptr) join_ranks(mesh, partition, groups);
  std::vector<double> totals(groups.size, 0);
  for (Index cell = 0; cell < mesh.cell_count() && partition.owns_cell(cell); ++cell) {
    totals[groups.of_item[cell]] += groups.opposite[cell] ? -weights[cell] : weights[cell];
  }
  partition.sum(totals);
  std::vector<std::int8_t> signs(mesh.cell_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    signs[cell] = (totals[groups.of_item[cell]] < 0) == (groups.opposite[cell] != 0) ? 1 : -1;
  }
  return signs;
}

}  // namespace rbfmesh
