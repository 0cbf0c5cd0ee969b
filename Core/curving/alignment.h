// Lays each body of the boundary on its part of the target, before its nodes are projected.
//
// Nearest points cannot tell a body that has grown, moved or turned by more than a few facets where
// its corners went. So each connected part of the target picks the body that is most like it in
// place and size, and that body takes the affine map that fits best, if that explains most of the
// gap between them. A target that covers a part of a body, or reaches far beyond it, has no such
// map. Nor has a body that is cut off on the target's plane of symmetry.
#pragma once

#include <optional>

#include "Core/curving/surface.h"
#include "Core/curving/wall.h"

namespace rbfmesh {

/// The wall's points, with those bodies moved; empty if none is. No point goes further than
/// `snap_distance`. Above order 1 a body that touches the target stays, since it was made from it.
std::optional<Points> align(const Wall& wall, const Surface& target, int order,
                            std::optional<double> snap_distance);

}  // namespace rbfmesh
