// Which nodes an energy over samples couples.
#pragma once

#include "Core/quality/samples.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

/// For each of a table's samples, the nodes that affect it, in increasing order.
Lists sample_nodes(const SampleTable& table);

/// For each of a table's nodes, those that share a sample with it.
Lists coupled_nodes(const SampleTable& table);

/// The columns of each of the `size` rows of a matrix over `blocks`, in increasing order. Each row
/// has its diagonal. A node adds to the rows that `rows_of_node` lists.
Lists coupling_pattern(const std::vector<PieceBlock>& blocks, const Lists& rows_of_node,
                       Index size);

/// Calls add(takes) in a few tasks at once, of which just one `takes(row)` for each row.
template <class Add>
void share_rows(const Add& add) {
  constexpr Index kTasks = 4;
  const auto run = [&](Index task) {
    add([task](Index row) { return row / 64 % kTasks == task; });
  };
  parallel_for(kTasks, run, 1);
}

}  // namespace rbfmesh
