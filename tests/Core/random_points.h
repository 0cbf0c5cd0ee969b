// Seeded clouds of points.
#pragma once

#include <random>

#include "Core/support/types.h"

namespace rbfmesh::testing {

/// In [-1, 1] along the first `dimension` axes, and 0 along the others.
inline Points random_points(Index size, std::uint32_t seed, int dimension = 3) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> coordinate(-1, 1);
  Points points(size, Vec3::Zero());
  for (Vec3& point : points) {
    for (int axis = 0; axis < dimension; ++axis) point[axis] = coordinate(random);
  }
  return points;
}

/// The greatest distance between points of the same number; NaN if one is.
inline double greatest_gap(const Points& a, const Points& b) {
  Eigen::VectorXd gaps(a.size());
  for (Index i = 0; i < count(a); ++i) gaps[i] = (a[i] - b.at(i)).norm();
  return gaps.maxCoeff<Eigen::PropagateNaN>();
}

}  // namespace rbfmesh::testing
