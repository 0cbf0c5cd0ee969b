// Radial kernels and their sums, in vector code chosen at run time.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// Functions of t = scale * distance.
enum class Kernel {
  Matern,     ///< (3 + 3t + t^2) exp(-t), the paper's C4 kernel
  ThinPlate,  ///< t^2 log t^2
  Wendland,   ///< (1 - t)^4 (1 + 4t) for t < 1, and 0 beyond
};

struct Term {
  Vec3 centre;
  Vec3 weight;
};

/// Adds the sum over terms of weight * kernel(scales[i] |points[i] - centre|) to sums[i], on this
/// thread. The bits of one point's sum do not depend on the other points.
void add_kernel_sums(Kernel kernel, Span<Term> terms, Span<Vec3> points, const double* scales,
                     Vec3* sums);

/// The same on all threads, with a scale for each point or one for all.
void add_kernel_sums(Kernel kernel, Span<Term> terms, const Points& points,
                     const std::vector<double>& scales, Points& sums);

/// The symmetric matrix kernel(scale |sites[i] - sites[j]|).
Eigen::MatrixXd kernel_matrix(Kernel kernel, const Points& sites, double scale);

/// Sets distances[i] to the distance from points[i] to the nearest of `sites`, on this thread.
void least_distances(Span<Vec3> sites, Span<Vec3> points, double* distances);

}  // namespace rbfmesh
