// The affine map that lays one surface on another, by iterating on closest points both ways.
#pragma once

#include <optional>

#include "Core/curving/surface_samples.h"
#include "Core/mesh/facet_tree.h"
#include "Core/rbf/affine.h"

namespace rbfmesh {

/// A surface or a planar curve, with what registration needs of it.
struct Outline {
  /// `simplices` is not empty.
  Outline(const Points& points, const Lists& simplices);

  FacetTree tree;
  SurfaceSamples samples;
  Vec3 centre = Vec3::Zero();
  double radius = 0;  ///< The root mean square distance from the centre.
};

/// The root mean square distance between the two, both ways, once `motion` has moved the first.
double misfit(const Outline& from, const Outline& to, const Affine& motion);

/// Matches their centres and sizes, then fits a similarity, and then an affine map. Curves stay in
/// the plane with `plane_normal`, which is zero for surfaces. Empty if that takes a stretch by more
/// than a factor of 3. It starts from the rotation `turn`, and ends at a step below `tolerance`.
std::optional<Affine> register_outline(const Outline& from, const Outline& to,
                                       const Vec3& plane_normal,
                                       const Eigen::Matrix3d& turn = Eigen::Matrix3d::Identity(),
                                       double tolerance = 1e-10);

}  // namespace rbfmesh
