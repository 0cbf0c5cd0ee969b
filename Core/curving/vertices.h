// Puts the corners of the boundary's facets on the target.
#pragma once

#include "Core/curving/guides.h"

namespace rbfmesh {

/// The place of each of guides.vertices().
///
/// Where the gap is small beside the facets, each goes to its nearest point. Otherwise that would
/// bunch them up, at a trailing edge that has moved, say; so the boundary is drawn to the target as
/// an elastic sheet that gets softer and softer: first its sharp edges and rims, then the rest.
Points place_vertices(const Wall& wall, const Target& target, const Coverage& coverage,
                      const Guides& guides);

}  // namespace rbfmesh
