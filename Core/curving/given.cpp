#include "Core/curving/given.h"

#include <algorithm>

#include "Core/rbf/point_search.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kFlatAngle = 1e-4;  // radians between the facets of a patch
constexpr double kNearInMoves = 20;  // times the wall's greatest move
constexpr double kSlight = 0.1;      // of a facet's size

bool corners_stay(const Wall& wall, const Projection& projection) {
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    for (const Index corner : wall.corners[facet]) {
      const Vec3 move = projection.positions[corner] - wall.points[corner];
      if (projection.on_target[corner] && move.norm() > kSlight * wall.sizes[facet]) return false;
    }
  }
  return true;
}

/// For each point of the wall, whether one of its patches is among the `chosen`.
Flags points_of(const Wall& wall, const Flags& chosen) {
  Flags points(wall.points.size(), 0);
  for (Index point = 0; point < count(points); ++point) {
    for (const Index patch : wall.patches.of_point[point]) points[point] |= chosen[patch];
  }
  return points;
}

/// Lists the points of `patches` that are far from those `listed` already.
void list_far_points(const Wall& wall, const Projection& projection, const Flags& patches,
                     Flags& listed) {
  Points near;
  double move = 0;
  for (Index point = 0; point < count(listed); ++point) {
    if (listed[point]) near.push_back(wall.points[point]);
    move = std::max(move, (projection.positions[point] - wall.points[point]).norm());
  }
  const PointTree tree(std::move(near));
  const Flags candidates = points_of(wall, patches);
  parallel_for(count(listed), [&](Index point) {
    if (candidates[point] && tree.distance(wall.points[point]) > kNearInMoves * move)
      listed[point] = 1;
  });
}

}  // namespace

Given given_points(const Wall& wall, const Coverage& coverage, const Projection& projection,
                   UnlistedBoundary rule) {
  const Flags covered = covered_patches(wall, coverage);
  Flags listed = points_of(wall, covered);
  Flags apart(wall.patches.count, 1), curved(wall.patches.count, 0);
  for (Index point = 0; point < count(listed); ++point) {
    if (!listed[point]) continue;
    for (const Index patch : wall.patches.of_point[point]) {
      apart[patch] = 0;
      curved[patch] = !covered[patch] && wall.patches.bend[patch] > kFlatAngle;
    }
  }
  // So does the boundary where an interface that moves ends on it.
  bool has_junction = false;
  for (const Hinge& hinge : wall.hinges) {
    const auto [first, second] = hinge.facets;
    has_junction =
        has_junction || (wall.is_interface[first] && second != kNone && !wall.is_interface[second]);
  }
  Given given{{}, rule, corners_stay(wall, projection)};
  if (rule == UnlistedBoundary::Automatic &&
      (has_junction || std::count(curved.begin(), curved.end(), 1) > 0)) {
    given.unlisted = UnlistedBoundary::Slide;
    list_far_points(wall, projection, curved, listed);
    const Flags staying = points_of(wall, apart);
    for (Index point = 0; point < count(listed); ++point) listed[point] |= staying[point];
  }
  for (Index point = 0; point < count(listed); ++point) {
    if (!listed[point] || wall.boundary.mesh_points[point] == kNone) continue;
    given.targets.ids.push_back(wall.boundary.mesh_points[point]);
    given.targets.positions.push_back(projection.positions[point]);
  }
  return given;
}

}  // namespace rbfmesh
