// Keeps a planar mesh exactly planar.
#pragma once

#include "Core/domain/domain.h"

namespace rbfmesh {

/// If the mesh is planar and its `targets` lie in a plane, takes out what rounding, or the paper's
/// lack of a constant term, has put across that plane.
void keep_in_plane(const Domain& domain, const Points& targets, Points& points);

}  // namespace rbfmesh
