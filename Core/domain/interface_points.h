// Where the regions of a mesh meet.
#pragma once

#include "Core/domain/domain.h"

namespace rbfmesh {

/// The points that this rank owns, and that cells of two regions share.
std::vector<Index> interface_points(const Domain& domain);

}  // namespace rbfmesh
