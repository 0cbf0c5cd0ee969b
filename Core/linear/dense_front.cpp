#include "Core/linear/dense_front.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"
#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/linear/dense_front.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/support/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

constexpr Index kWidth = 4;   // columns that are updated at once
constexpr Index kPanel = 48;  // pivots whose columns stay in the cache

/// Takes the products of the columns [from, to) off kTall vectors of the kWidth columns at
/// `column`.
template <int kTall>
HWY_INLINE void update_tile(double* front, std::size_t size, Index row, Index column, Index from,
                            Index to) {
  V sums[kWidth][kTall];
#pragma GCC unroll 12
  for (int k = 0; k < kWidth * kTall; ++k)
    sums[k / kTall][k % kTall] =
        hn::LoadU(Tag(), front + (column + k / kTall) * size + row + k % kTall * kLanes);
  for (const double* pivot = front + from * size; pivot < front + to * size; pivot += size) {
#pragma GCC unroll 12
    for (int k = 0; k < kWidth * kTall; ++k) {
      V& sum = sums[k / kTall][k % kTall];
      sum = hn::NegMulAdd(hn::LoadU(Tag(), pivot + row + k % kTall * kLanes),
                          all(pivot[column + k / kTall]), sum);
    }
  }
#pragma GCC unroll 12
  for (int k = 0; k < kWidth * kTall; ++k)
    hn::StoreU(sums[k / kTall][k % kTall], Tag(),
               front + (column + k / kTall) * size + row + k % kTall * kLanes);
}

void update_columns(double* front, Index size, Index column, Index from, Index to) {
  Index row = column / kLanes * kLanes;
  for (; row + 3 * kLanes <= size; row += 3 * kLanes)
    update_tile<3>(front, size, row, column, from, to);
  for (; row < size; row += kLanes) update_tile<1>(front, size, row, column, from, to);
}

/// Eliminates the pivots among the kWidth columns at `column` from those columns.
bool finish_columns(double* front, Index size, Index column, Index pivots) {
  const Index first = column / kLanes * kLanes;
  for (Index j = column; j < std::min(column + kWidth, pivots); ++j) {
    double* own = front + static_cast<std::size_t>(j) * size;
    if (!(own[j] > 0)) return false;
    std::fill(own + first, own + j, 0.0);
    const V scale = all(1 / std::sqrt(own[j]));
    for (Index row = first; row < size; row += kLanes)
      hn::StoreU(hn::LoadU(Tag(), own + row) * scale, Tag(), own + row);
    for (Index k = j + 1; k < column + kWidth; ++k) {
      double* other = front + static_cast<std::size_t>(k) * size;
      const V factor = all(own[k]);
      for (Index row = first; row < size; row += kLanes)
        hn::StoreU(
            hn::NegMulAdd(hn::LoadU(Tag(), own + row), factor, hn::LoadU(Tag(), other + row)),
            Tag(), other + row);
    }
  }
  return true;
}

bool eliminate(double* front, Index size, Index pivots) {
  for (Index from = 0; from < pivots; from += kPanel) {
    const Index to = std::min(from + kPanel, pivots);
    Index next = from;
    for (; next < to; next += kWidth) {
      update_columns(front, size, next, from, next);
      if (!finish_columns(front, size, next, pivots)) return false;
    }
    if (size - next < 256) {
      for (; next < size; next += kWidth) update_columns(front, size, next, from, to);
      continue;
    }
    parallel_chunks((size - next) / kWidth, 8, [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) update_columns(front, size, next + k * kWidth, from, to);
    });
  }
  return true;
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(eliminate);

bool eliminate_front(double* front, Index size, Index pivots) {
  return HWY_DYNAMIC_DISPATCH(eliminate)(front, size, pivots);
}

}  // namespace rbfmesh
#endif
