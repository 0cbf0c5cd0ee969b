#include "Core/support/dense_products.h"

#include <algorithm>

#include "Core/support/parallel.h"
#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/support/dense_products.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/support/point_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

constexpr Index kTall = 3, kWide = 4;  // a tile's vectors and columns, which fit in 16 registers
constexpr Index kRows = kTall * kLanes, kDepth = 128;

/// Adds `panel`, of kRows x `depth`, times the first `columns` of `b` to the first `rows` of `c`.
HWY_INLINE void add_tile(const double* panel, Index depth, const double* b, std::ptrdiff_t b_stride,
                         double* c, std::ptrdiff_t c_stride, Index rows, Index columns) {
  V sums[kWide][kTall];
  const double* of_column[kWide];
#pragma GCC unroll 12
  for (Index k = 0; k < kWide * kTall; ++k) {
    sums[k / kTall][k % kTall] = all(0);
    of_column[k / kTall] = b + std::min(k / kTall, columns - 1) * b_stride;
  }
  for (Index i = 0; i < depth; ++i, panel += kRows) {
#pragma GCC unroll 12
    for (Index k = 0; k < kWide * kTall; ++k) {
      V& sum = sums[k / kTall][k % kTall];
      sum = hn::MulAdd(hn::Load(Tag(), panel + std::ptrdiff_t{k % kTall} * kLanes),
                       all(of_column[k / kTall][i]), sum);
    }
  }
  alignas(64) double tile[kWide][kTall][kLanes];
#pragma GCC unroll 12
  for (Index k = 0; k < kWide * kTall; ++k)
    hn::Store(sums[k / kTall][k % kTall], Tag(), tile[k / kTall][k % kTall]);
  for (Index j = 0; j < columns; ++j, c += c_stride) {
    Index i = 0;
    for (; i + kLanes <= rows; i += kLanes)
      hn::StoreU(hn::LoadU(Tag(), c + i) + hn::Load(Tag(), tile[j][i / kLanes]), Tag(), c + i);
    for (; i < rows; ++i) c[i] += tile[j][i / kLanes][i % kLanes];
  }
}

void multiply(double factor, const MatrixView& a, const MatrixView& b, double* c,
              std::ptrdiff_t stride) {
  alignas(64) double panel[kDepth][kRows];
  for (Index first = 0; first < a.cols(); first += kDepth) {
    const Index depth = std::min(kDepth, static_cast<Index>(a.cols()) - first);
    for (Index row = 0; row < a.rows(); row += kRows) {
      const Index rows = std::min(kRows, static_cast<Index>(a.rows()) - row);
      for (Index k = 0; k < depth; ++k) {
        const double* column = a.data() + (first + k) * a.outerStride() + row;
        for (Index i = 0; i < rows; ++i) panel[k][i] = factor * column[i];
        for (Index i = rows; i < kRows; ++i) panel[k][i] = 0;
      }
      for (Index j = 0; j < b.cols(); j += kWide) {
        add_tile(panel[0], depth, b.data() + j * b.outerStride() + first, b.outerStride(),
                 c + j * stride + row, stride, rows,
                 std::min(kWide, static_cast<Index>(b.cols()) - j));
      }
    }
  }
}

Vec3 sum_rows(const double* weights, const double* x, std::ptrdiff_t stride, Index size) {
  const double *y = x + stride, *z = y + stride;
  V3 lanes{all(0), all(0), all(0)};
  Index i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    lanes =
        multiply_add({hn::LoadU(Tag(), x + i), hn::LoadU(Tag(), y + i), hn::LoadU(Tag(), z + i)},
                     hn::LoadU(Tag(), weights + i), lanes);
  }
  Vec3 sum = lane_sum(lanes);
  for (; i < size; ++i) sum += weights[i] * Vec3(x[i], y[i], z[i]);
  return sum;
}

void add_to_rows(const double* weights, const Vec3& vector, double* sums, std::ptrdiff_t stride,
                 Index size) {
  for (int axis = 0; axis < 3; ++axis, sums += stride) {
    const V value = all(vector[axis]);
    Index i = 0;
    for (; i + kLanes <= size; i += kLanes)
      hn::StoreU(hn::MulAdd(hn::LoadU(Tag(), weights + i), value, hn::LoadU(Tag(), sums + i)),
                 Tag(), sums + i);
    for (; i < size; ++i) sums[i] += weights[i] * vector[axis];
  }
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(multiply);
HWY_EXPORT(sum_rows);
HWY_EXPORT(add_to_rows);

void add_product(double factor, const MatrixView& a, const MatrixView& b,
                 Eigen::Ref<Eigen::MatrixXd> c) {
  HWY_DYNAMIC_DISPATCH(multiply)(factor, a, b, c.data(), c.outerStride());
}

Eigen::MatrixXd product(const MatrixView& a, const MatrixView& b) {
  Eigen::MatrixXd c(a.rows(), b.cols());
  parallel_chunks(static_cast<Index>(b.cols()), 96, [&](Index begin, Index end) {
    c.middleCols(begin, end - begin).setZero();
    add_product(1, a, b.middleCols(begin, end - begin), c.middleCols(begin, end - begin));
  });
  return c;
}

Vec3 weighted_sum(const double* weights, const Eigen::Ref<const Eigen::MatrixX3d>& vectors) {
  return HWY_DYNAMIC_DISPATCH(sum_rows)(weights, vectors.data(), vectors.outerStride(),
                                        static_cast<Index>(vectors.rows()));
}

void add_weighted(const double* weights, const Vec3& vector, Eigen::Ref<Eigen::MatrixX3d> sums) {
  HWY_DYNAMIC_DISPATCH(add_to_rows)
  (weights, vector, sums.data(), sums.outerStride(), static_cast<Index>(sums.rows()));
}

}  // namespace rbfmesh
#endif
