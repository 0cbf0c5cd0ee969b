// A switch that does not jump.
#pragma once

#include <algorithm>

namespace rbfmesh {

/// 0 up to t = 0 and 1 from t = 1, with a continuous slope.
inline double smooth_step(double t) {
  t = std::clamp(t, 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

inline double smooth_step_slope(double t) {
  t = std::clamp(t, 0.0, 1.0);
  return 6 * t * (1 - t);
}

}  // namespace rbfmesh
