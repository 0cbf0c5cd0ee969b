// A sparse matrix of 3 x 3 blocks.
#pragma once

#include <algorithm>

#include "Core/support/rotation.h"
#include "Core/support/sparse_matrix.h"

namespace rbfmesh {

/// A zero on the diagonal marks a coordinate that is no unknown; its row and column are zero too.
struct BlockMatrix {
  Lists columns;  ///< For each row, in increasing order.
  std::vector<Mat3> blocks;

  Index size() const { return columns.size(); }
  /// The place of a block that exists.
  std::int64_t find(Index row, Index column) const { return place_in(columns, row, column); }
  Mat3& at(Index row, Index column) { return blocks[find(row, column)]; }
  /// Calls visit(column, block) for each block of a row.
  template <class Visit>
  void for_each(Index row, const Visit& visit) const {
    for (std::int64_t k = columns.offsets[row]; k < columns.offsets[row + 1]; ++k)
      visit(columns.values[k], blocks[k]);
  }
  /// The same for a sweep from the last row to the first, so that memory is read in one direction.
  template <class Visit>
  void for_each_backwards(Index row, const Visit& visit) const {
    for (std::int64_t k = columns.offsets[row + 1] - 1; k >= columns.offsets[row]; --k) {
      __builtin_prefetch(&blocks[std::max<std::int64_t>(k - 48, 0)]);
      visit(columns.values[k], blocks[k]);
    }
  }
};

}  // namespace rbfmesh
