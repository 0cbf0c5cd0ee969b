// The faces between a mesh's regions, which may be curved as its boundary is.
#pragma once

#include "Core/curving/coverage.h"

namespace rbfmesh {

/// The facets that may go on the target.
struct Candidates {
  Boundary facets;
  Flags is_interface;  ///< For each. Its cell is the one of the lower region.

  bool has_interfaces() const;
};

/// The `boundary` of `mesh`, and the faces between its regions. Collective.
Candidates find_candidates(const Mesh& mesh, const Partition& partition, const Boundary& boundary);

/// An interface has mesh on both sides, so this turns each of its facets to face as the target
/// does.
void face_interfaces(const Target& target, Wall& wall);

/// Drops the patches of interfaces that the target does not cover. The points stay.
Candidates without_idle_interfaces(const Wall& wall, const Coverage& coverage);

}  // namespace rbfmesh
