// The starting value of a least distance or an empty bound.
#pragma once

#include <limits>

namespace rbfmesh {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace rbfmesh
