#include "Core/energy/coupling.h"

#include <algorithm>

#include "Core/mesh/unions.h"

namespace rbfmesh {

Lists sample_nodes(const SampleTable& table) {
  Lists lists;
  std::vector<Index> nodes;
  for (int s = 0; s < table.sample_count; ++s) {
    nodes.clear();
    for (int k = table.starts[s * table.dimension]; k < table.starts[(s + 1) * table.dimension];
         ++k)
      nodes.push_back(table.entries[k].node);
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    lists.push_back(nodes);
  }
  return lists;
}

Lists coupled_nodes(const SampleTable& table) {
  const Lists of_sample = sample_nodes(table);
  const Lists samples = transpose(of_sample, table.node_count);
  Lists coupled;
  for (int node = 0; node < table.node_count; ++node)
    coupled.push_back(union_of(of_sample, samples[node], table.node_count));
  return coupled;
}

Lists coupling_pattern(const std::vector<PieceBlock>& blocks, const Lists& rows_of_node,
                       Index size) {
  Lists rows_of_slot;  // a slot is one node of one piece
  std::vector<Lists> coupled;
  std::vector<Index> starts;
  for (const PieceBlock& block : blocks) {
    starts.push_back(rows_of_slot.size());
    coupled.push_back(coupled_nodes(*block.table));
    for (const Index node : block.nodes) rows_of_slot.push_back(rows_of_node[node]);
  }
  const Lists slots_of_row = transpose(rows_of_slot, size);
  return parallel_lists(size, [&](Index row, std::vector<Index>& list) {
    for (const Index slot : slots_of_row[row]) {
      const auto b = std::upper_bound(starts.begin(), starts.end(), slot) - starts.begin() - 1;
      const Index node = (slot - starts[b]) % coupled[b].size();
      for (const Index other : coupled[b][node]) list.push_back(slot - node + other);
    }
    const Span<Index> columns = union_of(rows_of_slot, list, size);
    list.assign(columns.begin(), columns.end());
    if (list.empty()) list.push_back(row);
    std::sort(list.begin(), list.end());
  });
}

}  // namespace rbfmesh
