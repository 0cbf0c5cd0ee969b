// Says in a few words where a part of the boundary is, for a user who must pick one.
#pragma once

#include <Eigen/Geometry>
#include <string>

#include "Core/mesh/boundary.h"

namespace rbfmesh::jobs {

class PatchDescriber {
 public:
  /// `areas` is from outward_areas(). It keeps a reference to `boundary`.
  PatchDescriber(const Boundary& boundary, const Points& areas);

  /// "body" for the wall of a hole in the mesh, "outer boundary" for what lies on its convex hull,
  /// and "inner wall" for the rest, by the greater part of the facets' area. Bodies are numbered if
  /// there are several.
  std::string kind(const std::vector<Index>& facets) const;
  /// "1 × 0.12 around (0.5, 0)", or "at x = -5" for a patch in a coordinate plane.
  std::string place(const std::vector<Index>& facets) const;
  std::string describe(const std::vector<Index>& facets) const;

  /// The one axis across which the mesh is planar or one cell thick, or kNone.
  Index flat_axis() const { return flat_axis_; }

 private:
  void find_bodies();
  void find_outermost();
  bool is_on_hull(Index facet) const;
  Vec3 centre_of(Index facet) const;

  const Boundary& boundary_;
  Points facet_areas_;
  Eigen::AlignedBox3d box_;
  Index flat_axis_ = kNone;
  std::vector<Index> body_of_facet_;  ///< From 1; 0 for a facet of no body.
  Index bodies_ = 0;
  Points outermost_;  ///< The furthest point in each of some directions.
};

/// To three digits of `size`.
std::string rounded_to(double value, double size);

/// The facets of each smooth patch.
std::vector<std::vector<Index>> facets_of_patches(const Patches& smooth);

/// Whether the points have at most two coordinates along the axis, to within rounding.
bool is_flat_along(const Points& points, const Eigen::AlignedBox3d& box, int axis);

}  // namespace rbfmesh::jobs
