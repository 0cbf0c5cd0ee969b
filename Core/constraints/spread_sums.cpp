#include "Core/constraints/spread_sums.h"

#include <algorithm>

#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/constraints/spread_sums.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/support/point_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

// It sums how the faded values differ from the first, so that equal ones come out exactly.
void sum_shepard(const ShepardSites& sites, const Vec3& at, Vec3& value) {
  const V3 place = all(at), base = all(sites.values[0]);
  V total = all(0);
  V3 sum{total, total, total};
  for (Index first = 0; first < count(sites.values); first += kLanes) {
    const Index size = std::min(kLanes, count(sites.values) - first);
    const V distance2 = squared(load(&sites.positions[first], size) - place);
    if (const M is_on = distance2 < all(kOnSite); !hn::AllFalse(Tag(), is_on)) {
      value = sites.values[first + hn::FindFirstTrue(Tag(), is_on)];
      return;
    }
    const V fading = hn::MulAdd(load(&sites.fades[first], 1, size), distance2, all(1));
    const V share =
        hn::IfThenElseZero(hn::FirstN(Tag(), size),
                           all(1) / (fading * (sites.on_curve ? hn::Sqrt(distance2) : distance2)));
    sum = multiply_add(load(&sites.values[first], size) - base * fading, share, sum);
    total = hn::MulAdd(fading, share, total);
  }
  value = sites.values[0] + lane_sum(sum) / hn::GetLane(hn::SumOfLanes(Tag(), total));
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(sum_shepard);

Vec3 shepard_value(const ShepardSites& sites, const Vec3& at) {
  Vec3 value;
  HWY_DYNAMIC_DISPATCH(sum_shepard)(sites, at, value);
  return value;
}

}  // namespace rbfmesh
#endif
