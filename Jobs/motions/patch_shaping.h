// Changes the shape of patches: an offset along the normal, a bump, and free-form deformation.
#pragma once

#include <Eigen/Geometry>

#include "Core/support/types.h"

namespace rbfmesh::jobs {

/// Points of the patches at rest, each with its entry of offset_directions().
struct PatchPoints {
  Points points, directions;
};

constexpr int kMostControlPoints = 30;  ///< Of a lattice, along each axis.

/// The control points of a free-form deformation (Sederberg and Parry, 1986), at rest.
struct Lattice {
  Eigen::AlignedBox3d box;
  Eigen::Vector3i size;

  Vec3 control_point(const Eigen::Vector3i& index) const;
  /// The product of the Bernstein polynomials of that control point; 0 outside the box.
  double weight(const Eigen::Vector3i& index, const Vec3& point) const;
  /// Of a point, for `moves` of all control points, with the last index running fastest.
  Vec3 displacement(const Vec3& point, const double* moves) const;
  /// The transpose of that.
  void add_gradient(const Vec3& point, const Vec3& gradient, double* sums) const;
};

/// From xmin, xmax, ymin, ymax, zmin, zmax.
inline Eigen::AlignedBox3d box_from_bounds(const double* bounds) {
  return {Vec3(bounds[0], bounds[2], bounds[4]), Vec3(bounds[1], bounds[3], bounds[5])};
}

/// Each part is a displacement of the patches at rest, and they add up.
struct PatchShaping {
  double offset = 0;

  /// The bump is height (1 - (r / radius)^2)^3 along the normal, at a distance r from its centre.
  /// It fades out where the patches face away, so that it spares the far side of a thin body.
  Vec3 bump_center = Vec3::Zero();
  double bump_radius = 0;
  double bump_height = 0;

  /// 0 stands for 3, or for 1 along an axis on which the patches have no point between their ends.
  Eigen::Vector3i lattice_size = Eigen::Vector3i::Zero();
  /// Along an axis on which it has no extent, it stands for that of the patches.
  Eigen::AlignedBox3d lattice_box{Vec3::Zero(), Vec3::Zero()};
  /// Six numbers for each control point that moves: its indices from 0, and its displacement.
  std::vector<double> lattice_moves{};

  /// Throws InvalidInput.
  Lattice lattice(const Points& patches) const;
  /// The unit normal of the patches near the bump's centre, which varies smoothly with it.
  Vec3 bump_normal(const PatchPoints& patches) const;

  /// Of `some` of the points of `patches`. Throws InvalidInput.
  Points displacements(const PatchPoints& some, const PatchPoints& patches) const;
  /// Those points, moved by `share` of that.
  Points apply(const PatchPoints& some, const PatchPoints& patches, double share = 1) const;
};

}  // namespace rbfmesh::jobs
