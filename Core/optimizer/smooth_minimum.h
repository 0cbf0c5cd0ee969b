// The least of some numbers, without the kinks where another becomes the least.
#pragma once

#include "Core/mesh/partition.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// The m for which the squares of (m - number)_+ sum to the square of a width. It is above the
/// least number by at most that width, and only the numbers below it count.
struct SmoothMinimum {
  /// Collective. Each rank gives its own numbers. Those from `ceiling` up do not count, and the
  /// value is `ceiling` if all are such.
  static SmoothMinimum of(const std::vector<double>& numbers, double width, double ceiling,
                          const Partition& partition = {});

  /// From the numbers to the value.
  Couplings slopes() const;

  double value = 0;
  std::vector<std::pair<Index, double>> weights;  ///< Its derivative by each number that counts.
};

}  // namespace rbfmesh
