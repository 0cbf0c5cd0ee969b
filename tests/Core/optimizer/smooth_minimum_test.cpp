#include "Core/optimizer/smooth_minimum.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/Core/random_points.h"

namespace rbfmesh {
namespace {

TEST(SmoothMinimum, EqualNumbersShareTheWidth) {
  EXPECT_NEAR(SmoothMinimum::of({0.5, 0.9}, 0.01, 1).value, 0.51, 1e-14);
  EXPECT_NEAR(SmoothMinimum::of({0.5, 0.5, 0.5, 0.5}, 0.01, 1).value, 0.505, 1e-14);
  EXPECT_EQ(SmoothMinimum::of({2, 3}, 0.01, 1).value, 1);
}

TEST(SmoothMinimum, ItsWeightsAreItsSlopes) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    std::vector<double> numbers;
    for (const Vec3& draw : testing::random_points(30, seed)) numbers.push_back(draw.x());
    const SmoothMinimum found = SmoothMinimum::of(numbers, 0.3, 10);
    double total = 0;
    for (const auto& [k, weight] : found.weights) {
      std::vector<double> up = numbers, down = numbers;
      up[k] += 1e-6;
      down[k] -= 1e-6;
      EXPECT_NEAR(SmoothMinimum::of(up, 0.3, 10).value - SmoothMinimum::of(down, 0.3, 10).value,
                  2e-6 * weight, 1e-12);
      total += weight;
    }
    EXPECT_NEAR(total, 1, 1e-12);
  }
}

}  // namespace
}  // namespace rbfmesh
