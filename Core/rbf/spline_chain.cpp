#include "Core/rbf/spline_chain.h"

#include <algorithm>

#include "Core/support/chunk_sums.h"
#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/rbf/spline_chain.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/support/point_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

/// The kernel at `arm` from its centre; its gradient is `rate` times that arm.
struct KernelSlope {
  HWY_INLINE KernelSlope(const V3& arm, V squared_scale) {
    const V t2 = hn::MulAdd(squared_scale, squared(arm), all(1e-300)), log = logarithm(t2);
    value = t2 * log;
    rate = (squared_scale + squared_scale) * (log + all(1));
  }

  V value, rate;
};

/// Adds the change of the kernel sum to `sums`. `changes` are those of the points.
void push_changes(const ThinPlate& spline, Span<Vec3> points, const Vec3* parameters,
                  const Vec3* changes, Vec3* sums) {
  const V squared_scale = all(spline.scale * spline.scale);
  const Index terms = count(spline.terms);
  for (Index first = 0; first < count(points); first += kLanes) {
    const Index size = std::min(kLanes, count(points) - first);
    const V3 at = load(&points[first], size), change = load(changes + first, size);
    V3 sum{all(0), all(0), all(0)};
    for (Index j = 0; j < terms; ++j) {
      const V3 arm = at - all(spline.terms[j].centre);
      const KernelSlope kernel(arm, squared_scale);
      sum = multiply_add(all(spline.terms[j].weight),
                         kernel.rate * dot(arm, change - all(parameters[j])),
                         multiply_add(all(parameters[terms + j]), kernel.value, sum));
    }
    add_lanes(sum, size, sums + first);
  }
}

/// The transpose of push_changes(), for at most kBlock points.
template <Index kBlock>
void pull_block(const ThinPlate& spline, Span<Vec3> points, const Vec3* weights, Vec3* parameters,
                Vec3* sums) {
  const V squared_scale = all(spline.scale * spline.scale), zero = all(0);
  const Index terms = count(spline.terms), vectors = (count(points) + kLanes - 1) / kLanes;
  V3 at[kBlock / kLanes], weight[kBlock / kLanes], sum[kBlock / kLanes];
  for (Index v = 0, first = 0; v < vectors; ++v, first += kLanes) {
    const Index size = std::min(kLanes, count(points) - first);
    at[v] = load(&points[first], size);
    weight[v] = load(weights + first, size) * hn::IfThenElseZero(hn::FirstN(Tag(), size), all(1));
    sum[v] = {zero, zero, zero};
  }
  for (Index j = 0; j < terms; ++j) {
    V3 of_centre{zero, zero, zero}, of_weight = of_centre;
    for (Index v = 0; v < vectors; ++v) {
      const V3 arm = at[v] - all(spline.terms[j].centre);
      const KernelSlope kernel(arm, squared_scale);
      const V pull = kernel.rate * dot(weight[v], all(spline.terms[j].weight));
      sum[v] = multiply_add(arm, pull, sum[v]);
      of_centre = multiply_add(arm, pull, of_centre);
      of_weight = multiply_add(weight[v], kernel.value, of_weight);
    }
    parameters[j] -= lane_sum(of_centre);
    parameters[terms + j] += lane_sum(of_weight);
  }
  for (Index v = 0, first = 0; v < vectors; ++v, first += kLanes)
    add_lanes(sum[v], std::min(kLanes, count(points) - first), sums + first);
}

void pull_weights(const ThinPlate& spline, Span<Vec3> points, const Vec3* weights, Vec3* parameters,
                  Vec3* sums) {
  constexpr Index kBlock = 256;
  for (Index first = 0; first < count(points); first += kBlock) {
    pull_block<kBlock>(spline, Span(&points[first], std::min(kBlock, count(points) - first)),
                       weights + first, parameters, sums + first);
  }
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {
namespace {

constexpr Index kGrain = 1024;

/// The points [begin, end) before each spline.
std::vector<Points> paths_of(Span<ThinPlate> splines, const Points& points, Index begin,
                             Index end) {
  std::vector<Points> path{Points(points.begin() + begin, points.begin() + end)};
  for (Index step = 0; step + 1 < count(splines); ++step) {
    path.push_back(path.back());
    splines[step].add_to(path[step], path.back());
  }
  return path;
}

}  // namespace

HWY_EXPORT(push_changes);
HWY_EXPORT(pull_weights);

Points chain_changes(Span<ThinPlate> splines, const Points& points, const Points& changes) {
  Points result(points.size());
  parallel_chunks(count(points), kGrain, [&](Index begin, Index end) {
    const std::vector<Points> path = paths_of(splines, points, begin, end);
    Points now(changes.begin() + begin, changes.begin() + end);
    const Vec3* parameters = &changes[points.size()];
    for (Index step = 0; step < count(splines); ++step) {
      const ThinPlate& spline = splines[step];
      const Points before = now;
      HWY_DYNAMIC_DISPATCH(push_changes)(spline, path[step], parameters, before.data(), now.data());
      parameters += parameter_count(spline);
      const Vec3* linear = parameters - 4;
      for (Index k = 0; k < count(now); ++k) {
        const Vec3 arm = path[step][k] - spline.polynomial.origin;
        now[k] += spline.polynomial.gradient * before[k] + linear[0] + arm.x() * linear[1] +
                  arm.y() * linear[2] + arm.z() * linear[3];
      }
    }
    std::copy(now.begin(), now.end(), result.begin() + begin);
  });
  return result;
}

Points chain_gradient(Span<ThinPlate> splines, const Points& points, const Points& weights) {
  Index total = 0;
  for (const ThinPlate& spline : splines) total += parameter_count(spline);
  Points result(points.size() + total);
  const auto pull = [&](Index begin, Index end, Points& gradient) {
    const std::vector<Points> path = paths_of(splines, points, begin, end);
    Points now(weights.begin() + begin, weights.begin() + end);
    Vec3* parameters = gradient.data() + total;
    for (Index step = count(splines) - 1; step >= 0; --step) {
      const ThinPlate& spline = splines[step];
      const Points after = now;
      Vec3* linear = parameters - 4;
      parameters -= parameter_count(spline);
      HWY_DYNAMIC_DISPATCH(pull_weights)(spline, path[step], after.data(), parameters, now.data());
      for (Index k = 0; k < count(now); ++k) {
        now[k] += spline.polynomial.gradient.transpose() * after[k];
        linear[0] += after[k];
        for (int axis = 0; axis < 3; ++axis)
          linear[1 + axis] += (path[step][k] - spline.polynomial.origin)[axis] * after[k];
      }
    }
    std::copy(now.begin(), now.end(), result.begin() + begin);
  };
  const Points sums = sum_over_chunks(count(points), kGrain, total, pull);
  std::copy(sums.begin(), sums.end(), result.begin() + count(points));
  return result;
}

}  // namespace rbfmesh
#endif
