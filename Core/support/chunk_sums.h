// Many sums at once over a long range, on all threads, with the same bits for any number of them.
#pragma once

#include "Core/support/parallel.h"

namespace rbfmesh {

/// Calls add(begin, end, sums) for chunks of [0, size) no longer than `grain`, and gives the totals
/// of the `length` sums.
template <class Add>
Points sum_over_chunks(Index size, Index grain, Index length, const Add& add) {
  constexpr Index kTasks = 32;  // each has sums of its own
  const Index share = grain * (size / grain / kTasks + 1);
  std::vector<Points> parts((size + share - 1) / share);
  parallel_chunks(size, share, [&](Index begin, Index end) {
    Points& sums = parts[begin / share];
    sums.assign(length, Vec3::Zero());
    for (Index first = begin; first < end; first += grain) {
      check_cancelled();
      add(first, std::min(first + grain, end), sums);
    }
  });
  return parallel_points(length, [&](Index k) {
    Vec3 total = Vec3::Zero();
    for (const Points& part : parts) total += part[k];
    return total;
  });
}

}  // namespace rbfmesh
