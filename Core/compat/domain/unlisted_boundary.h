// What becomes of boundary points that were given no target.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/adapt_options.h"
#include "Core/domain/track.h"

namespace rbfmesh {

enum class Role : std::uint8_t {
  Free,     ///< Inside the mesh.
  Held,     ///< At its target, or at rest.
  Slides,   ///< Along a track.
  Follows,  ///< On the boundary, wherever the map takes it.
};

struct BoundaryRoles {
  std::vector<Role> roles;      ///< For each boundary point.
  std::vector<Index> track_of;  ///< For each boundary point; kNone unless it slides.
  std::vector<Track> tracks;
};

/// A boundary point's target.
struct GivenPoint {
  Index point;  ///< Its place in the Boundary.
  Vec3 target;
  double spacing;  ///< Of the mesh there.
};

/// Under UnlistedBoundary::Automatic, a patch that no given point touches stays. One touched only
/// on its rim slides, or follows if the rim leaves it. One with given points inside it follows. A
/// point slides along a crease between sliding patches, and stays at a corner of them.
[[deprecated]] BoundaryRoles assign_roles(const Boundary& boundary, const Patches& patches,
                                          const std::vector<GivenPoint>& given,
                                          const AdaptOptions& options);

}  // namespace rbfmesh
