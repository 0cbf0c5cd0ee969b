#include "Jobs/repeated_targets.h"

#include <algorithm>
#include <iomanip>

#include "Core/support/error.h"

namespace rbfmesh::jobs {

Vec3 RepeatedTargets::join(const Vec3& first, const Vec3& second, double apart,
                           const std::function<Names()>& names) const {
  if ((first - second).norm() > rounding_ * first.norm() + 1e-9 * size_ + 10 * apart) {
    const auto in_full = [](const Vec3& p) {
      return text(std::setprecision(10), '(', p.x(), ", ", p.y(), ", ", p.z(), ") from ");
    };
    const Names named = names();
    throw InvalidInput(text("There are conflicting targets for ", named.point, ": ", in_full(first),
                            named.first, ", and ", in_full(second), named.second,
                            ". Give each point one target."));
  }
  return std::lexicographical_compare(second.begin(), second.end(), first.begin(), first.end())
             ? second
             : first;
}

}  // namespace rbfmesh::jobs
