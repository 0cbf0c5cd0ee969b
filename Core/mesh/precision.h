// How precise coordinates are, judging by their digits.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// How far any of the points may be from where it was meant to be. Full doubles may have been
/// single once, but not since they were moved far from the origin.
double rounding_of(const Points& points);

/// The same, or more if they may have been written with six or seven digits. Exact numbers that are
/// short look so too, so this is for telling noise from shape, and not for what counts as a change.
double noise_of(const Points& points);

}  // namespace rbfmesh
