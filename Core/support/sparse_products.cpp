#include "Core/support/sparse_products.h"

#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/support/sparse_products.cpp"
#include <hwy/foreach_target.h>
// This follows foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void subtract(const SparseMatrix& matrix, const Points& x, Index begin, Index end, Points& sums) {
  const hn::CappedTag<double, 4> tag;
  const Index* columns = matrix.columns.values.data();
  const double* values = matrix.values.data();
  for (Index row = begin; row < end; ++row) {
    Eigen::Vector4d total;
    for (std::size_t axis = 0; axis < 3; axis += hn::Lanes(tag)) {
      const auto add = [&](std::int64_t k, auto sum) HWY_ATTR {
        return hn::MulAdd(hn::Set(tag, values[k]), hn::LoadU(tag, x[columns[k]].data() + axis),
                          sum);
      };
      auto even = hn::Zero(tag), odd = even;
      std::int64_t k = matrix.columns.offsets[row];
      const std::int64_t last = matrix.columns.offsets[row + 1];
      for (; k + 1 < last; k += 2) {
        even = add(k, even);
        odd = add(k + 1, odd);
      }
      hn::StoreU(hn::Add(k < last ? add(k, even) : even, odd), tag, total.data() + axis);
    }
    sums[row] -= total.head<3>();
  }
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(subtract);

void subtract_rows(const SparseMatrix& matrix, const Points& x, Index begin, Index end,
                   Points& sums) {
  HWY_DYNAMIC_DISPATCH(subtract)(matrix, x, begin, end, sums);
}

}  // namespace rbfmesh
#endif
