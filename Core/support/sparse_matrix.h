// A sparse matrix that acts on one vector for each row.
#pragma once

#include <algorithm>

#include "Core/support/types.h"

namespace rbfmesh {

/// The place among all `columns` of an entry that exists, in a row that is in increasing order.
inline std::int64_t place_in(const Lists& columns, Index row, Index column) {
  const Span<Index> list = columns[row];
  // Counting has no branch to mispredict, and most rows are short.
  if (list.size() > 64)
    return std::lower_bound(list.begin(), list.end(), column) - columns.values.data();
  Index before = 0;
  for (const Index other : list) before += static_cast<Index>(other < column);
  return columns.offsets[row] + before;
}

struct SparseMatrix {
  Lists columns;               ///< For each row.
  std::vector<double> values;  ///< One for each entry of columns.values.

  Index size() const { return columns.size(); }
  /// An entry that exists, in a row whose columns are in increasing order.
  double& at(Index row, Index column) { return values[place_in(columns, row, column)]; }
  Vec3 row_times(Index row, const Points& x) const {
    Vec3 sum = Vec3::Zero();
    for (std::int64_t k = columns.offsets[row]; k < columns.offsets[row + 1]; ++k) {
      sum += values[k] * x[columns.values[k]];
    }
    return sum;
  }
};

}  // namespace rbfmesh
