// Two targets for one point: from a table's rows, or from the copies that parts have at a seam.
#pragma once

#include <functional>
#include <string>

#include "Core/support/types.h"

namespace rbfmesh::jobs {

class RepeatedTargets {
 public:
  /// `size` is the mesh's. `single` says that the targets have been in single precision.
  RepeatedTargets(double size, bool single) : size_(size), rounding_(single ? 3e-7 : 1e-12) {}

  struct Names {
    std::string point, first, second;  ///< The last two say where each target is from.
  };

  /// The one to keep, whatever their order. Copies of the point that lie `apart` at rest may have
  /// targets that do. Throws InvalidInput if they differ by more than that and rounding.
  Vec3 join(const Vec3& first, const Vec3& second, double apart,
            const std::function<Names()>& names) const;

 private:
  double size_, rounding_;
};

}  // namespace rbfmesh::jobs
