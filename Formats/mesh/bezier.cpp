#include "Formats/mesh/bezier.h"

#include <cmath>

namespace rbfmesh::formats {
namespace {

/// x^k / k!.
double scaled_power(double x, int k) {
  double value = 1;
  for (int i = 1; i <= k; ++i) value *= x / i;
  return value;
}

}  // namespace

double bernstein(int n, int k, double x) {
  return scaled_power(x, k) * scaled_power(1 - x, n - k) / scaled_power(1, n);
}

Element::Pointer bezier_element(Shape shape, const Points& nodes,
                                const std::array<int, 3>& degree) {
  // The leading axes of a simplex or a wedge share one multinomial.
  const int joined = shape == Shape::Tetrahedron                         ? 3
                     : shape == Shape::Triangle || shape == Shape::Wedge ? 2
                                                                         : 1;
  std::vector<Eigen::Array3i> powers;
  for (const Vec3& node : nodes)
    powers.emplace_back(
        (node.array() * Eigen::Array3i::Map(degree.data()).cast<double>()).round().cast<int>());
  return std::make_shared<Element>(shape, nodes, degree, [=](const Vec3& at, double* weights) {
    for (const Eigen::Array3i& power : powers) {
      double value = scaled_power(1 - at.head(joined).sum(), degree[0] - power.head(joined).sum()) /
                     scaled_power(1, degree[0]);
      for (int axis = 0; axis < dimension(shape); ++axis)
        value *= axis < joined ? scaled_power(at[axis], power[axis])
                               : bernstein(degree[axis], power[axis], at[axis]);
      *weights++ = value;
    }
  });
}

}  // namespace rbfmesh::formats
