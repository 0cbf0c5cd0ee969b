// Polynomials on the unit cube in tensor Bernstein form, and bounds on their values.
//
// The values lie between the least and the greatest coefficient, the eight corner coefficients are
// values, and halving the cube brings all coefficients closer to the values.
#pragma once

#include <array>

#include "Core/support/types.h"

namespace rbfmesh {

using Degree = std::array<int, 3>;

inline int coefficient_count(const Degree& degree) {
  return (degree[0] + 1) * (degree[1] + 1) * (degree[2] + 1);
}

struct Bernstein {
  Degree degree{};
  std::vector<double> coefficients;  ///< With the first axis running fastest.

  /// The value at the corner whose coordinates are the three lowest bits of `bits`.
  double corner(unsigned bits) const {
    const auto end = [&](unsigned axis) { return (bits >> axis & 1U) != 0 ? degree[axis] : 0; };
    return coefficients[end(0) + (degree[0] + 1) * (end(1) + (degree[1] + 1) * end(2))];
  }
};

struct Range {
  double lower = 0;     ///< No value is less.
  double upper = 0;     ///< No value is greater.
  double least = 0;     ///< The least value that was met.
  double greatest = 0;  ///< The greatest value that was met.
};

/// The share of a polynomial's greatest magnitude to which bound_range() tightens its bounds.
constexpr double kRangeTolerance = 0.002;

/// Subdivides until the bounds are tight, and either `lower` is above `floor` or `least` is not.
/// The work is limited; the bounds hold even if it runs out.
Range bound_range(const Bernstein& polynomial, double floor);

}  // namespace rbfmesh
