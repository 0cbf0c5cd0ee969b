// What the Adapter is told of the boundary once that is on the target.
#pragma once

#include "Core/adapt_options.h"
#include "Core/curving/projection.h"

namespace rbfmesh {

struct Given {
  Targets targets;
  UnlistedBoundary unlisted;
  bool is_rough;  ///< Whether the corners of the facets hardly move, so that their bulges are all.
};

/// The nodes on the target, and the rest of their patches, which would otherwise follow them.
///
/// Under the automatic rule the patches that meet those slide. A curved one does so only near the
/// wall, where its cells must follow, since sliding over its kinks changes its shape.
Given given_points(const Wall& wall, const Coverage& coverage, const Projection& projection,
                   UnlistedBoundary rule);

}  // namespace rbfmesh
