// The exact faces and edges that the facets of a mesh were made on.
#pragma once

#include "Core/constraints/sliding_targets.h"
#include "Core/curving/coverage.h"

namespace rbfmesh {

/// A facet is on the face that all its corners lie on, and a hinge between two faces on the edge
/// that both its ends lie on. That holds however small a face is beside the facets. All are null
/// for a target with no exact shape, and where the mesh was not made from it.
class Entities {
 public:
  /// Keeps references to the first two.
  Entities(const Wall& wall, const Target& target, const Coverage& coverage);

  const SlipSurface* of_facet(Index facet) const { return of_facet_[facet]; }
  const SlipSurface* of_hinge(Index hinge) const { return of_hinge_[hinge]; }
  bool is_edge(const SlipSurface* entity) const;
  /// Where a corner of facets that are all on faces goes: on to those, and along none.
  std::optional<Vec3> place_of(Index vertex) const;

  /// The nodes within a face or an edge, each with that. Null if there are none.
  std::shared_ptr<const SlidingTargets> sliding() const;

 private:
  const Wall& wall_;
  const Target& target_;
  std::vector<const SlipSurface*> of_facet_, of_hinge_;
};

}  // namespace rbfmesh
