// How precise coordinates are, judging by their digits.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// How far any of the points may be from where it was meant to be. Full doubles may have been
/// single once, but not since they were moved far from the origin.
double rounding_of(const Points& points);

}  // namespace rbfmesh
