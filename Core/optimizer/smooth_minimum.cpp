#include "Core/optimizer/smooth_minimum.h"

#include <cmath>

namespace rbfmesh {

SmoothMinimum SmoothMinimum::of(const std::vector<double>& numbers, double width, double ceiling,
                                const Partition& partition) {
  const double least =
      -partition.max(parallel_max(count(numbers), -ceiling, [&](Index k) { return -numbers[k]; }));
  if (least >= ceiling) return {ceiling, {}};
  SmoothMinimum found{least + width, {}};
  auto& near = found.weights;
  for (Index k = 0; k < count(numbers); ++k) {
    if (numbers[k] < std::min(found.value, ceiling)) near.emplace_back(k, 0);
  }
  // The root of the sum is convex, so Newton's method comes down to the answer from above.
  double sum = 0, step = 0;
  do {
    found.value -= step;
    std::vector<double> sums{0, 0};
    for (auto& [k, weight] : near) {
      weight = std::max(found.value - numbers[k], 0.0);
      sums[0] += weight;
      sums[1] += weight * weight;
    }
    partition.sum(sums);
    sum = sums[0];
    step = (sums[1] - width * std::sqrt(sums[1])) / sum;
  } while (step > 1e-14);
  for (auto& entry : near) entry.second /= sum;
  return found;
}

Couplings SmoothMinimum::slopes() const {
  Couplings couplings;
  for (const auto& [k, weight] : weights)
    couplings.push_back({0, k, by_gradient(weight * Vec3::UnitX())});
  return couplings;
}

}  // namespace rbfmesh
