// The rule by which a node finds its place on the target.
#pragma once

#include "Core/curving/target.h"
#include "Core/domain/track.h"

namespace rbfmesh {

class SlipSurface;

struct Guide {
  Points normals;              ///< Of the node's facets: it stays on their side of the target.
  double cosine = 0.1;         ///< The least between one of those and the target's normal.
  std::vector<Wedge> wedges;   ///< If there are any, it goes to a sharp edge like them.
  std::optional<Vec3> corner;  ///< If set, it goes here.
  /// Projects on the directions in which it may leave `anchor`: those in a symmetry plane, say.
  Eigen::Matrix3d freedom = Eigen::Matrix3d::Identity();
  Vec3 anchor = Vec3::Zero();
  /// If set, the curved boundary that it stays in; `freedom` is then its tangent at the anchor.
  const Track* track = nullptr;
  double reach = 0;  ///< How far to look.
  /// If set, the exact face or edge that it is on, and a point of that.
  const SlipSurface* entity = nullptr;
  Vec3 home = Vec3::Zero();

  /// Takes away the freedom to move along `direction`, unless it has next to none.
  void forbid(const Vec3& direction);
  /// The nearest point to `point` that the freedom allows.
  Vec3 confined(const Vec3& point) const { return anchor + freedom * (point - anchor); }
  /// The point of the target near `start` that the rule allows; confined(start) if there is none.
  Vec3 project(const Target& target, const Vec3& start) const;

 private:
  Vec3 project_on_entity(const Vec3& start) const;
  Vec3 project_within_freedom(const Target& target, const Vec3& start) const;
};

}  // namespace rbfmesh
