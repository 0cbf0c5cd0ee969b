// Closed surfaces of long thin triangles, which lie along no axis.
#pragma once

#include <Eigen/Geometry>
#include <array>
#include <cmath>

#include "Core/support/types.h"

namespace rbfmesh::testing {

struct ThinSurface {
  Points points;
  Lists simplices;  ///< Anticlockwise seen from outside.

  /// The solid between a polygon of `n` corners and its copy `height` above, with a fan from each
  /// middle, which stands out by `tip`.
  void add_drum(Index n, const Vec3& base, double height, double tip) {
    const Index first = count(points);
    const Eigen::AngleAxisd turn(1, Vec3(1, 2, 3).normalized());
    for (Index k = 0; k <= n; ++k) {
      const double angle = 2 * M_PI * k / n;
      const Vec3 arm = k < n ? Vec3(std::cos(angle), std::sin(angle), 0) : Vec3::Zero();
      const double lift = k < n ? 0 : tip;
      points.push_back(turn * (base + arm - lift * Vec3::UnitZ()));
      points.push_back(turn * (base + arm + (height + lift) * Vec3::UnitZ()));
    }
    for (Index k = 0; k < n; ++k) {
      const Index a = first + 2 * k, b = first + 2 * ((k + 1) % n), hub = first + 2 * n;
      simplices.push_back({a, b, b + 1});
      simplices.push_back({a, b + 1, a + 1});
      simplices.push_back({hub, b, a});
      simplices.push_back({hub + 1, a + 1, b + 1});
    }
  }
};

/// A cylinder with flat fans, a double cone, two of those that cross, and a stack of square plates.
/// Each has about 4 n triangles.
inline std::array<ThinSurface, 4> thin_surfaces(Index n) {
  std::array<ThinSurface, 4> all;
  all[0].add_drum(n, Vec3::Zero(), 2, 0);
  all[1].add_drum(n, Vec3::Zero(), 0.1, 0.7);
  all[2].add_drum(n / 2, Vec3::Zero(), 0.1, 0.7);
  all[2].add_drum(n / 2, Vec3(0.31, 0.12, 0.23), 0.1, 0.7);
  for (Index k = 0; k < n / 4; ++k) all[3].add_drum(4, Vec3(0, 0, 4.0 * k / n), 2.0 / n, 0);
  return all;
}

}  // namespace rbfmesh::testing
