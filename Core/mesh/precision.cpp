#include "Core/mesh/precision.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

namespace rbfmesh {
namespace {

bool has_digits(double x, int digits) {
  if (x == 0) return true;
  const double whole = x * std::pow(10.0, digits - 1 - std::floor(std::log10(std::abs(x))));
  return std::abs(whole - std::round(whole)) < 1e-6;
}

/// Whether a number looks as if it were kept in single precision, or written with few digits.
bool is_rounded(double x) {
  return static_cast<double>(static_cast<float>(x)) == x || has_digits(x, 7);
}

}  // namespace

double rounding_of(const Points& points) {
  constexpr double kSingleRounding = 2e-7;
  if (points.empty()) return 0;
  Eigen::AlignedBox3d box;
  for (const Vec3& point : points) box.extend(point);
  const double reach = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).norm();
  const bool all_rounded = std::all_of(points.begin(), points.end(), [](const Vec3& point) {
    return std::all_of(point.begin(), point.end(), is_rounded);
  });
  return kSingleRounding * (all_rounded ? reach : std::min(reach, box.diagonal().norm()));
}

double noise_of(const Points& points) {
  double most = 0;
  int digits = 6;
  for (const Vec3& point : points) {
    for (const double x : point) {
      most = std::max(most, std::abs(x));
      while (digits < 8 && !has_digits(x, digits)) ++digits;
    }
  }
  const double last_digit =
      digits < 8 && most > 0 ? std::pow(10.0, std::floor(std::log10(most)) + 1 - digits) : 0;
  return std::max(rounding_of(points), last_digit);
}

}  // namespace rbfmesh
