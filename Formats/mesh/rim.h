// Where the parts of a mesh, be they zones, blocks or ranks' pieces, may meet.
#pragma once

#include "Core/mesh/mesh.h"
#include "Formats/mesh/point_locator.h"

namespace rbfmesh::formats {

/// The points on the sides that have one cell only, and perhaps a few others between them.
struct Rim {
  std::vector<Index> points;
  /// For each, how near another point must be to count as the same: within rounding, and far nearer
  /// than any other node of its cells.
  std::vector<double> tolerances;
};

/// The distance that rounding to single precision, or to text, may put between two copies of a
/// point whose coordinates go up to `reach`.
inline double rounding_at(double reach) { return 1e-6 * reach; }

Rim find_rim(const Mesh& mesh, double reach);

/// For each point of the rim, the other points of the mesh that count as the same, nearest first.
/// `locator` holds the rim's points.
Lists near_rim_points(const Mesh& mesh, const Rim& rim, const PointLocator& locator);

}  // namespace rbfmesh::formats
