// What a smoothing step of the robust method may not harm.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/domain/domain.h"

namespace rbfmesh {

/// A step harms a cell if it leaves its shape worse than the worst cell's was, inverts it, or
/// distorts it at all when it is a thin one: Q scores a good boundary layer as bad, and would
/// gladly see it undone. All calls are collective.
class [[deprecated]] Guard {
 public:
  /// `shapes` are the cells' before smoothing. `domain` must outlive this object.
  Guard(const Domain& domain, std::vector<double> shapes);

  /// The points of the cells that a step to `points` harms; nothing if there are none.
  std::optional<Flags> harmed_points(const Points& points) const;

 private:
  const Domain& domain_;
  std::vector<double> floors_;  // for each cell
};

}  // namespace rbfmesh
