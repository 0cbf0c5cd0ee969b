#include "Formats/gmsh/groups.h"

#include <numeric>

#include "Core/support/error.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

template <class Item>
struct Candidate {
  Physical group;
  int rank;  // the lowest has the say
  std::vector<Item> items;
  bool is_made_up = false;
};

/// Gives each item to one of the candidates through `group_of`, which returns a reference that
/// starts as kNone. Adds the names of those that have lost items to `robbed`.
template <class Item, class GroupOf>
void share_out(const std::vector<Candidate<Item>>& candidates, const GroupOf& group_of,
               std::vector<Physical>& all, std::vector<std::string>& robbed) {
  std::vector<Index> order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](Index k) {
    return std::pair(candidates[k].rank, candidates[k].items.size());
  };
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return key(a) < key(b); });
  std::vector<std::vector<Index*>> won(candidates.size());
  for (const Index k : order) {
    bool has_lost = false;
    for (const Item& item : candidates[k].items) {
      Index& group = group_of(item);
      has_lost |= group != kNone && group != k;
      if (group != kNone) continue;
      group = k;
      won[k].push_back(&group);
    }
    if (has_lost && !candidates[k].is_made_up) robbed.push_back(candidates[k].group.name);
  }
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    for (Index* group : won[k]) *group = count(all);
    if (!won[k].empty()) all.push_back(candidates[k].group);
  }
}

/// The file's own numbers are kept where they can be, since MFEM and Nektar++ go by them. Returns
/// the names of the others.
std::vector<std::string> number(std::vector<Physical>& all) {
  std::set<std::int64_t> taken;
  std::vector<std::string> changed;
  std::vector<Physical*> lacking;
  for (Physical& group : all) {
    const bool fits = group.number > 0 && group.number <= std::numeric_limits<int>::max();
    if (!fits || !taken.insert(group.number).second) lacking.push_back(&group);
  }
  std::int64_t next = 1;
  for (Physical* group : lacking) {
    while (!taken.insert(next).second) ++next;
    if (group->number > 0)
      changed.push_back(text(quote(group->name), " from ", group->number, " to ", next));
    group->number = next;
  }
  return changed;
}

std::vector<Side> sides_of_half(const SolverMesh& file, const SideFinder& finder,
                                const PeriodicPair& pair, bool is_second) {
  Patch half;
  for (const auto& [a, b] : pair.points) half.points.push_back(is_second ? b : a);
  for (const Patch& patch : file.patches) {
    if (half.points.empty() && patch.name == (is_second ? pair.second : pair.first))
      return finder.sides_of(patch);
  }
  return finder.sides_of(half);
}

}  // namespace

PhysicalGroups::PhysicalGroups(const SolverMesh& file, const SideFinder& finder, bool for_pyfr)
    : of_cell(file.mesh.cell_count(), kNone) {
  const int dimension = file.mesh.dimension();
  std::vector<Candidate<Side>> patches;
  std::vector<std::string> left_out, robbed;
  for (const Patch& patch : file.patches) {
    const bool is_periodic = patch.type == PatchType::Periodic;
    const int rank = is_periodic ? 1 : patch.faces.size() > 0 ? 2 : 3;
    patches.push_back({{dimension - 1, patch.name, patch.number},
                       rank,
                       finder.sides_of(patch),
                       for_pyfr && is_periodic});
    if (patches.back().items.empty()) left_out.push_back(patch.name);
  }
  for (Index k = 0; k < 2 * count(file.periodic); ++k) {
    periodic_sides.push_back(sides_of_half(file, finder, file.periodic[k / 2], k % 2 == 1));
    patches.push_back({{dimension - 1, text("periodic_", k / 2, k % 2 == 0 ? "_l" : "_r"), 0},
                       for_pyfr ? 0 : 4,
                       periodic_sides.back(),
                       true});
  }
  share_out(
      patches,
      [&](const Side& side) -> Index& { return of_side.try_emplace(side, kNone).first->second; },
      all, robbed);

  // Solvers skip elements that are in no group.
  std::vector<Candidate<Index>> regions;
  std::string rest = "fluid";
  for (const Region& region : for_pyfr ? std::vector<Region>() : file.regions) {
    regions.push_back(
        {{dimension, region.name, region.number}, region.is_selection ? 1 : 0, region.cells});
    if (region.name == rest) rest += "_rest";
  }
  regions.push_back({{dimension, rest, 0}, 2, std::vector<Index>(of_cell.size()), true});
  std::iota(regions.back().items.begin(), regions.back().items.end(), 0);
  share_out(
      regions, [&](Index cell) -> Index& { return of_cell[cell]; }, all, robbed);

  if (!left_out.empty())
    warnings.push_back(text("The patches ", quote_all(left_out),
                            " have no faces, and are left out of the Gmsh file."));
  if (!robbed.empty())
    warnings.push_back(text("An element of the Gmsh file is in one group only, so ",
                            quote_all(robbed), " lack those that they share with another."));
  if (const std::vector<std::string> changed = number(all); !changed.empty())
    warnings.push_back(text("No two groups of the Gmsh file may have one number, so ", changed[0],
                            changed.size() > 1 ? text(" and ", changed.size() - 1, " more") : "",
                            " had to change."));
}

}  // namespace rbfmesh::formats
