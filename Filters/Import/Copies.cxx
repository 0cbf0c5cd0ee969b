#include "Filters/Import/Copies.h"

#include <unordered_map>

#include "Core/support/parallel.h"
#include "Filters/Data/Digest.h"

namespace rbfmesh::filters {

std::vector<Index> FindCells(const Mesh& mesh, Index cells,
                             const std::vector<std::uint64_t>& hashes, const PointNames& names) {
  if (hashes.empty()) return {};
  std::vector<std::uint64_t> own(cells);
  parallel_for(cells, [&](Index cell) { own[cell] = HashOfSet(mesh.cells[cell], names); });
  std::unordered_map<std::uint64_t, Index> wanted;
  for (const std::uint64_t hash : hashes) wanted.emplace(hash, kNone);
  for (Index cell = cells - 1; cell >= 0; --cell) {
    if (const auto entry = wanted.find(own[cell]); entry != wanted.end()) entry->second = cell;
  }
  std::vector<Index> found;
  found.reserve(hashes.size());
  for (const std::uint64_t hash : hashes) found.push_back(wanted[hash]);
  return found;
}

std::vector<std::pair<Index, Index>> FindTwins(const Mesh& mesh, const Copies& copies,
                                               const PointNames& names) {
  std::vector<std::uint64_t> hashes(copies.Sources.size());
  for (Index k = 0; k < count(hashes); ++k) hashes[k] = HashOfSet(copies.Cells[k], names);
  const std::vector<Index> found = FindCells(mesh, mesh.cell_count(), hashes, names);
  std::vector<std::pair<Index, Index>> twins;
  for (Index k = 0; k < count(found); ++k) {
    if (found[k] != kNone) twins.emplace_back(copies.Sources[k], found[k]);
  }
  return twins;
}

}  // namespace rbfmesh::filters
