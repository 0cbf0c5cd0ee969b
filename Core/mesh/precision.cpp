#include "Core/mesh/precision.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

namespace rbfmesh {
namespace {

/// Whether a number looks as if it were kept in single precision, or written with few digits.
bool is_rounded(double x) {
  if (x == 0 || static_cast<double>(static_cast<float>(x)) == x) return true;
  const double digits = x * std::pow(10.0, 6 - std::floor(std::log10(std::abs(x))));
  return std::abs(digits - std::round(digits)) < 1e-6;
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

}  // namespace rbfmesh
