#include "Core/quality/plain_cells.h"

#include <algorithm>
#include <array>
#include <limits>

#include "Core/quality/bernstein.h"
#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/quality/plain_cells.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/support/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

/// Of one cell's coefficients in each lane, times its sign.
struct Bounds {
  HWY_INLINE explicit Bounds(V of_cell)
      : sign(of_cell),
        lower(all(std::numeric_limits<double>::infinity())),
        upper(hn::Neg(lower)),
        least(lower),
        greatest(upper),
        total(all(0)) {}

  HWY_INLINE void add(V coefficient, bool is_corner) {
    const V value = sign * coefficient;
    total = total + value;
    lower = hn::Min(lower, value);
    upper = hn::Max(upper, value);
    if (!is_corner) return;
    least = hn::Min(least, value);
    greatest = hn::Max(greatest, value);
  }

  V sign, lower, upper, least, greatest, total;
};

// These follow determinant.cpp.

HWY_INLINE void expand(const std::array<V3, 4>& p, Bounds& bounds) {
  bounds.add(dot(cross(p[1] - p[0], p[2] - p[0]), p[3] - p[0]), true);
}

HWY_INLINE std::array<V3, 3> crosses(const V3& a0, const V3& a1, const V3& b0, const V3& b1) {
  return {cross(a0, b0), (cross(a0, b1) + cross(a1, b0)) * all(0.5), cross(a1, b1)};
}

HWY_INLINE void expand(const std::array<V3, 6>& p, Bounds& bounds) {
  const std::array<V3, 3> normals = crosses(p[1] - p[0], p[4] - p[3], p[2] - p[0], p[5] - p[3]);
  for (std::size_t k = 0; k < 9; ++k)
    bounds.add(dot(normals[k / 3], p[3 + k % 3] - p[k % 3]), k / 3 != 1);
}

HWY_INLINE void expand(const std::array<V3, 8>& p, Bounds& bounds) {
  const std::array a{p[1] - p[0], p[2] - p[3], p[5] - p[4], p[6] - p[7]};
  const std::array b{p[3] - p[0], p[2] - p[1], p[7] - p[4], p[6] - p[5]};
  const std::array c{p[4] - p[0], p[5] - p[1], p[7] - p[3], p[6] - p[2]};
  V sums[27];
  for (V& sum : sums) sum = all(0);
#pragma GCC unroll 4
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const std::size_t s = corner % 2, t = corner / 2;
    const std::array<V3, 3> areas = crosses(b[2 * t], b[2 * t + 1], c[2 * s], c[2 * s + 1]);
#pragma GCC unroll 12
    for (std::size_t n = 0; n < 12; ++n) {
      const std::size_t i = n % 3, edge = n / 3, j = s + edge % 2, k = t + edge / 2;
      V& sum = sums[i + 3 * j + 9 * k];
      sum = hn::MulAdd(all((j == 1 ? 0.5 : 1) * (k == 1 ? 0.5 : 1)), dot(a[edge], areas[i]), sum);
    }
  }
#pragma GCC unroll 27
  for (int k = 0; k < 27; ++k) bounds.add(sums[k], k % 3 != 1 && k / 3 % 3 != 1 && k / 9 != 1);
}

template <std::size_t kNodes>
void certify_batch(const Mesh& mesh, const Points& positions, const std::vector<std::int8_t>& signs,
                   const std::vector<Index>& cells, Validity& validity) {
  for (Index first = 0; first < count(cells); first += kLanes) {
    const Index size = std::min(kLanes, count(cells) - first);
    std::array<std::array<Lanes, 3>, kNodes> coordinates;
    Lanes of_cells;
    for (Index lane = 0; lane < kLanes; ++lane) {
      const Index cell = cells[first + std::min(lane, size - 1)];
      const Index* nodes = mesh.cells[cell].begin();
      of_cells[lane] = signs[cell] > 0 ? 1 : -1;
      for (std::size_t k = 0; k < 3 * kNodes; ++k)
        coordinates[k / 3][k % 3][lane] = positions[nodes[k / 3]].data()[k % 3];
    }
    std::array<V3, kNodes> p;
    V spread = all(0);
    for (std::size_t n = 0; n < kNodes; ++n) {
      p[n] = {load(coordinates[n][0]), load(coordinates[n][1]), load(coordinates[n][2])};
      spread = hn::Max(spread, squared(p[n] - p[0]));
    }
    Bounds bounds(load(of_cells));
    expand(p, bounds);
    // The rounding of the coefficients, and the volume that is_flat() allows for the rounding of
    // the coordinates, are both below a few thousand units in the last place of this product.
    const V noise = all(1e-12) * spread * (hn::Sqrt(spread) + hn::Sqrt(squared(p[0])));
    const V gap = all(kRangeTolerance) * bounds.greatest;
    const M is_tight =
        hn::And(bounds.upper - bounds.greatest <= gap, bounds.least - bounds.lower <= gap);
    const M is_finite = bounds.total < all(std::numeric_limits<double>::infinity());
    const Lanes ratios = store(hn::IfThenElseZero(
        hn::And(hn::And(bounds.lower > noise, is_finite), is_tight), bounds.lower / bounds.upper));
    for (Index lane = 0; lane < size; ++lane) {
      if (!(ratios[lane] > 0)) continue;
      validity.scaled_jacobian[cells[first + lane]] = ratios[lane];
      validity.valid[cells[first + lane]] = 1;
    }
  }
}

void certify_kinds(const Mesh& mesh, const Points& positions, const std::vector<std::int8_t>& signs,
                   Index begin, Index end, Validity& validity) {
  std::vector<Index> cells;
  for (std::size_t kind = 0; kind < mesh.elements.size(); ++kind) {
    const Shape shape = mesh.elements[kind]->shape();
    const auto certify = shape == Shape::Hexahedron    ? &certify_batch<8>
                         : shape == Shape::Wedge       ? &certify_batch<6>
                         : shape == Shape::Tetrahedron ? &certify_batch<4>
                                                       : decltype(&certify_batch<4>)();
    if (certify == nullptr || !mesh.elements[kind]->is_linear()) continue;
    cells.clear();
    for (Index cell = begin; cell < end; ++cell) {
      if (mesh.kinds[cell] == kind && signs[cell] != 0) cells.push_back(cell);
    }
    certify(mesh, positions, signs, cells, validity);
  }
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(certify_kinds);

void certify_plain_cells(const Mesh& mesh, const Points& positions,
                         const std::vector<std::int8_t>& signs, Index begin, Index end,
                         Validity& validity) {
  HWY_DYNAMIC_DISPATCH(certify_kinds)(mesh, positions, signs, begin, end, validity);
}

}  // namespace rbfmesh
#endif
