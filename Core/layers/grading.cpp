#include "Core/layers/grading.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rbfmesh {
namespace {

/// Where a rising function is 0, by false position with the Illinois rule.
template <class Function>
double root_of(const Function& function) {
  constexpr double kRootTolerance = 1e-13, kFurthest = 256;
  double a = 0, at_a = function(a), b = at_a > 0 ? -1 : 1;
  if (std::abs(at_a) < kRootTolerance) return 0;
  double at_b = function(b);
  while (at_a * at_b > 0) {
    if (std::abs(b) >= kFurthest) return b;
    a = b;
    at_a = at_b;
    at_b = function(b *= 2);
  }
  for (int k = 0; k < 100 && std::abs(at_b) > kRootTolerance && std::abs(a - b) > kRootTolerance;
       ++k) {
    const double c = b - at_b * (b - a) / (at_b - at_a), at_c = function(c);
    at_a = at_c * at_b < 0 ? at_b : at_a / 2;
    if (at_c * at_b < 0) a = b;
    b = c;
    at_b = at_c;
  }
  return b;
}

class Grading {
 public:
  Grading(const Heights& old, double first) : heights_(old.size(), first) {
    const double length = length_of(old);
    double way = 0;
    for (std::size_t k = 1; k < old.size(); ++k) {
      powers_.push_back(std::pow(old[k] / old[k - 1], 4));
      places_.push_back((way += old[k - 1]) / length);
    }
  }

  /// For F = sinh(near) at the wall, and sinh(far) at the other end.
  const Heights& at(double near, double far) {
    const double start = std::sinh(near), end = std::sinh(far);
    for (std::size_t k = 0; k < powers_.size(); ++k) {
      const double change = start * (1 - places_[k]) + end * places_[k];
      const double power = change > 0 ? powers_[k] + change : 1 / (1 / powers_[k] - change);
      heights_[k + 1] = std::clamp(heights_[k] * std::sqrt(std::sqrt(power)), 1e-250, 1e250);
    }
    return heights_;
  }

 private:
  std::vector<double> powers_, places_;  // for each joint of two cells
  Heights heights_;
};

}  // namespace

double length_of(const Heights& heights) {
  return std::accumulate(heights.begin(), heights.end(), 0.0);
}

Heights graded_within(const Heights& old, double first, std::optional<double> last) {
  const double length = length_of(old);
  Grading grading(old, first);
  const auto filling = [&](std::optional<double> far) -> const Heights& {
    const double near = root_of(
        [&](double x) { return std::log(length_of(grading.at(x, far.value_or(x))) / length); });
    return grading.at(near, far.value_or(near));
  };
  if (!last) return filling(std::nullopt);
  return filling(root_of([&](double x) { return std::log(filling(x).back() / *last); }));
}

Heights graded_into(Heights old, double first, double beyond) {
  old.push_back(beyond);
  Grading grading(old, first);
  const double even = root_of([&](double x) { return std::log(grading.at(x, x).back() / beyond); });
  Heights heights = grading.at(even, even);
  heights.pop_back();
  return heights;
}

}  // namespace rbfmesh
