// Completes periodic pairs, of which files give the transform or the points but seldom both.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

using PointPairs = std::vector<std::pair<Index, Index>>;

/// The furthest that `transform` leaves a first point from its second.
double greatest_gap(const Points& points, const Eigen::Affine3d& transform,
                    const PointPairs& pairs);

/// The translation, or else the rigid motion, that best takes each first point to its second.
Eigen::Affine3d fit_transform(const Points& points, const PointPairs& pairs);

/// The transform or its inverse, whichever takes `from` nearer to `to`.
Eigen::Affine3d facing(const Eigen::Affine3d& transform, const Vec3& from, const Vec3& to);

/// Each of `first` with the point of `second` that `transform` takes it to, to within rounding;
/// none unless they all have one.
PointPairs match_images(const Points& points, const Eigen::Affine3d& transform,
                        const std::vector<Index>& first, const std::vector<Index>& second);

/// Adds the nodes of higher order on the sides whose corners are paired.
void add_side_nodes(const Mesh& mesh, std::vector<PeriodicPair>& pairs);

/// Gives each pair that lacks them the names of the patches that its points cover, and each patch
/// of a pair the type Periodic.
void name_periodic_sides(SolverMesh& mesh);

/// A warning for the pair that has come furthest apart at `points`, if any has.
std::vector<std::string> periodic_warnings(const SolverMesh& rest, const Points& points);

}  // namespace rbfmesh::formats
