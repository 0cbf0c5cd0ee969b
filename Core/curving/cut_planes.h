// Where a mesh stops short of its shape, as a half model does at its plane of symmetry.
#pragma once

#include "Core/curving/surface.h"
#include "Core/mesh/boundary.h"

namespace rbfmesh {

struct CutPlane {
  Vec3 origin, normal;  ///< The normal leaves the mesh.
  double thickness;     ///< How far the mesh's points may be off it by rounding.

  /// How far beyond it a point is.
  double height(const Vec3& point) const { return normal.dot(point - origin); }
};

/// The planes of the flat patches that are not `fitted`, but meet a facet that is, and that have
/// all of the boundary on one side. `plane_normal` is that of a planar mesh, or else zero.
std::vector<CutPlane> find_cut_planes(const Boundary& boundary, const Flags& fitted,
                                      const Vec3& plane_normal, double feature_angle);

bool is_beyond(const std::vector<CutPlane>& planes, const Vec3& point);

/// Cuts off what lies in the plane or beyond it. New points are added at the end. `labels` has an
/// entry for each simplex, before and after.
void clip(const CutPlane& plane, Points& points, Lists& simplices, std::vector<Index>& labels);

}  // namespace rbfmesh
