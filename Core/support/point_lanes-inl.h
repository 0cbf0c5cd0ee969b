// Helpers for vector code in which each lane holds one point of a list.
// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(RBFMESH_POINT_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef RBFMESH_POINT_LANES_INL_H_
#undef RBFMESH_POINT_LANES_INL_H_
#else
#define RBFMESH_POINT_LANES_INL_H_
#endif

#include <algorithm>
#include <cmath>

#include "Core/support/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

/// Lanes beyond `size` repeat the last value.
HWY_INLINE V load(const double* values, std::ptrdiff_t stride, Index size) {
  if (stride == 1 && size == kLanes) return hn::LoadU(Tag(), values);
  Lanes lanes;
  for (Index k = 0; k < kLanes; ++k) lanes[k] = values[stride * std::min(k, size - 1)];
  return load(lanes);
}

HWY_INLINE V3 load(const Vec3* points, Index size) {
  const double* first = points->data();
  if (size < kLanes)
    return {load(first, 3, size), load(first + 1, 3, size), load(first + 2, 3, size)};
  V3 lanes;
  hn::LoadInterleaved3(Tag(), first, lanes.x, lanes.y, lanes.z);
  return lanes;
}

/// Adds the first `size` lanes to as many sums.
HWY_INLINE void add_lanes(const V3& lanes, Index size, Vec3* sums) {
  const Lanes x = store(lanes.x), y = store(lanes.y), z = store(lanes.z);
  for (Index k = 0; k < size; ++k) sums[k] += Vec3(x[k], y[k], z[k]);
}

HWY_INLINE Vec3 lane_sum(const V3& lanes) {
  return {hn::GetLane(hn::SumOfLanes(Tag(), lanes.x)), hn::GetLane(hn::SumOfLanes(Tag(), lanes.y)),
          hn::GetLane(hn::SumOfLanes(Tag(), lanes.z))};
}

/// Of a positive normal number, to within 1e-15 of the larger of 1 and the result. It does less
/// work than hn::Log, which takes any argument and is exact near 1.
HWY_INLINE V logarithm(V x) {
  // x = 2^n m, with m from 1 / sqrt(2) to sqrt(2). Bits under those of 2^52 read as a whole number.
  const hn::RebindToUnsigned<Tag> tag;
  constexpr std::uint64_t kOne = 0x3ff0000000000000, kRootHalf = 0x3fe6a09e667f3bcd;
  const auto bits = hn::BitCast(tag, x) + hn::Set(tag, kOne - kRootHalf);
  const V n = hn::BitCast(Tag(), hn::ShiftRight<52>(bits) | hn::BitCast(tag, all(0x1p52))) -
              all(0x1p52 + 1023);
  const V m = hn::BitCast(Tag(), (bits & hn::Set(tag, 0xfffffffffffff)) + hn::Set(tag, kRootHalf));
  // log m = 2 atanh s. The polynomial is the Chebyshev interpolant of that over s, in s^2.
  const V s = (m - all(1)) / (m + all(1)), z = s * s;
  constexpr std::array kSeries{0.16837659970680485, 0.18121934431215214, 0.22223434547517906,
                               0.2857141602110767,  0.40000000061741614, 0.6666666666655292,
                               2.0000000000000004};
  V sum = all(kSeries[0]);
#pragma GCC unroll 8
  for (std::size_t k = 1; k < kSeries.size(); ++k) sum = hn::MulAdd(sum, z, all(kSeries[k]));
  return hn::MulAdd(sum, s, n * all(M_LN2));
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
