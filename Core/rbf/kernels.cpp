#include "Core/rbf/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "Core/support/parallel.h"
#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/rbf/kernels.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/support/point_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

// Each lane holds one point, and the terms are taken one after another.

/// exp(-t) for t from 0 to 700. hn::Exp, which takes any argument, makes the sums 40% slower.
HWY_INLINE V decay(V t) {
  // -t log2(e) = n + r, with n whole and |r| <= 1/2. Adding kRounder leaves n in the lowest bits.
  constexpr double kRounder = 0x1.8p52;
  const V rounded = hn::MulAdd(t, all(-M_LOG2E), all(kRounder));
  const V r = hn::MulAdd(t, all(-M_LOG2E), all(kRounder) - rounded), r2 = r * r;
  // 2^r by its Taylor series, of which the first term left out is below 5e-18.
  static constexpr auto kTaylor = [] {
    std::array<double, 14> terms{1};
    for (std::size_t k = 1; k < terms.size(); ++k) terms[k] = terms[k - 1] * M_LN2 / double(k);
    return terms;
  }();
  V even = all(kTaylor[12]), odd = all(kTaylor[13]);
#pragma GCC unroll 5
  for (int k = 10; k > 0; k -= 2) {
    even = hn::MulAdd(even, r2, all(kTaylor[k]));
    odd = hn::MulAdd(odd, r2, all(kTaylor[k + 1]));
  }
  const V power = hn::MulAdd(hn::MulAdd(hn::MulAdd(odd, r, even), r, all(kTaylor[1])), r, all(1));
  const hn::RebindToUnsigned<Tag> bits;
  return hn::BitCast(Tag(),
                     hn::BitCast(bits, power) + hn::ShiftLeft<52>(hn::BitCast(bits, rounded)));
}

/// From the square of t.
template <Kernel kKernel>
HWY_INLINE V kernel_value(V t2) {
  if constexpr (kKernel == Kernel::ThinPlate) {
    return t2 * logarithm(t2);  // which is finite at 0
  } else if constexpr (kKernel == Kernel::Matern) {
    // Beyond the cap the kernel is below 1e-120, and subnormal products would be slow.
    const V t = hn::Min(hn::Sqrt(t2), all(300));
    return hn::MulAdd(t + all(3), t, all(3)) * decay(t);
  } else {
    const V t = hn::Min(hn::Sqrt(t2), all(1));
    const V square = (all(1) - t) * (all(1) - t);
    return square * square * hn::MulAdd(all(4), t, all(1));
  }
}

/// The sum of the terms at one point in each lane.
template <Kernel kKernel>
HWY_INLINE V3 sum_of(Span<Term> terms, const V3& at, V squared_scale) {
  const auto argument = [&](const Term& term)
                            HWY_ATTR { return squared_scale * squared(at - all(term.centre)); };
  V3 sum{all(0), all(0), all(0)};
  if constexpr (kKernel == Kernel::Wendland) {
    for (const Term& term : terms)
      sum = multiply_add(all(term.weight), kernel_value<kKernel>(argument(term)), sum);
    return sum;
  }
  // The other kernels are long chains of operations. Short loops over a block keep more in flight.
  constexpr Index kBlock = 64;
  std::array<Lanes, kBlock> values;
  for (Index start = 0; start < count(terms); start += kBlock) {
    const Index block = std::min(kBlock, count(terms) - start);
    const Term* term = &terms[start];
    for (Index k = 0; k < block; ++k) values[k] = store(argument(term[k]));
    for (Index k = 0; k < block; ++k) values[k] = store(kernel_value<kKernel>(load(values[k])));
    for (Index k = 0; k < block; ++k) sum = multiply_add(all(term[k].weight), load(values[k]), sum);
  }
  return sum;
}

template <Kernel kKernel>
void add_sums_of(Span<Term> terms, Span<Vec3> points, const double* scales, Vec3* sums) {
  for (Index first = 0; first < count(points); first += kLanes) {
    const Index size = std::min(kLanes, count(points) - first);
    const V scale = load(scales + first, 1, size);
    const V3 sum = sum_of<kKernel>(terms, load(&points[first], size), scale * scale);
    add_lanes(sum, size, sums + first);
  }
}

void add_sums(Kernel kernel, Span<Term> terms, Span<Vec3> points, const double* scales,
              Vec3* sums) {
  switch (kernel) {
    case Kernel::Matern:
      return add_sums_of<Kernel::Matern>(terms, points, scales, sums);
    case Kernel::ThinPlate:
      return add_sums_of<Kernel::ThinPlate>(terms, points, scales, sums);
    case Kernel::Wendland:
      return add_sums_of<Kernel::Wendland>(terms, points, scales, sums);
  }
}

void fill_column(Kernel kernel, const Eigen::MatrixX3d& sites, const Vec3& centre, double scale,
                 double* values) {
  const auto rows = static_cast<Index>(sites.rows());
  for (Index first = 0; first < rows; first += kLanes) {
    const Index size = std::min(kLanes, rows - first);
    const V3 at{load(&sites(first, 0), 1, size), load(&sites(first, 1), 1, size),
                load(&sites(first, 2), 1, size)};
    const V t2 = all(scale * scale) * squared(at - all(centre));
    const Lanes lanes = store(kernel == Kernel::Matern      ? kernel_value<Kernel::Matern>(t2)
                              : kernel == Kernel::ThinPlate ? kernel_value<Kernel::ThinPlate>(t2)
                                                            : kernel_value<Kernel::Wendland>(t2));
    for (Index k = 0; k < size; ++k) values[first + k] = lanes[k];
  }
}

void find_least(Span<Vec3> sites, Span<Vec3> points, double* distances) {
  for (Index first = 0; first < count(points); first += kLanes) {
    const Index size = std::min(kLanes, count(points) - first);
    const V3 at = load(&points[first], size);
    V least = all(std::numeric_limits<double>::infinity());
    for (const Vec3& site : sites) least = hn::Min(least, squared(at - all(site)));
    std::copy_n(store(hn::Sqrt(least)).begin(), size, distances + first);
  }
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(add_sums);
HWY_EXPORT(fill_column);
HWY_EXPORT(find_least);

void add_kernel_sums(Kernel kernel, Span<Term> terms, Span<Vec3> points, const double* scales,
                     Vec3* sums) {
  HWY_DYNAMIC_DISPATCH(add_sums)(kernel, terms, points, scales, sums);
}

void add_kernel_sums(Kernel kernel, Span<Term> terms, const Points& points,
                     const std::vector<double>& scales, Points& sums) {
  constexpr Index kGrain = 128;
  const bool each = scales.size() == points.size();
  const std::vector<double> same(kGrain, scales.empty() ? 0 : scales[0]);
  parallel_chunks(count(points), kGrain, [&](Index begin, Index end) {
    add_kernel_sums(kernel, terms, Span(&points[begin], end - begin),
                    each ? &scales[begin] : same.data(), &sums[begin]);
  });
}

Eigen::MatrixXd kernel_matrix(Kernel kernel, const Points& sites, double scale) {
  Eigen::MatrixX3d coordinates(count(sites), 3);
  for (Index i = 0; i < count(sites); ++i) coordinates.row(i) = sites[i];
  Eigen::MatrixXd matrix(count(sites), count(sites));
  const auto fill = [&](Index j) {
    HWY_DYNAMIC_DISPATCH(fill_column)(kernel, coordinates, sites[j], scale, &matrix(0, j));
  };
  parallel_for(count(sites), fill, 32);
  return matrix;
}

void least_distances(Span<Vec3> sites, Span<Vec3> points, double* distances) {
  HWY_DYNAMIC_DISPATCH(find_least)(sites, points, distances);
}

}  // namespace rbfmesh
#endif
