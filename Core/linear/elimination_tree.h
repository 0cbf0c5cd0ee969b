// The order in which a sparse Cholesky factorisation takes the rows of a symmetric pattern.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// Rows are ordered by approximate minimum degree. Runs of them whose columns have about the same
/// pattern form supernodes, which are numbered with children before their parents.
struct EliminationTree {
  explicit EliminationTree(const Lists& pattern);

  /// Sets `fronts`, which takes as much memory as the factor has blocks in its supernodes' first
  /// columns.
  void find_fronts(const Lists& pattern);

  Index size() const { return count(starts) - 1; }

  std::vector<Index> order;   ///< The row that is eliminated at each place.
  std::vector<Index> places;  ///< The reverse.
  std::vector<Index> starts;  ///< The first place of each supernode, and then the number of rows.
  Lists children;
  Lists fronts;     ///< For each supernode, its own places and then the later ones that they fill.
  double work = 0;  ///< The sum over the factor's columns of the square of their length.
};

}  // namespace rbfmesh
