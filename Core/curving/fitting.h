// Settles which facets go on the target, once the bodies are aligned with it.
#pragma once

#include "Core/curving/curve.h"
#include "Core/curving/given.h"
#include "Core/curving/interfaces.h"

namespace rbfmesh {

struct Fitting {
  /// `adapter` is that of the raised mesh, and `surface` is from merge_surface(). Collective.
  Fitting(const Mesh& input, const RaisedMesh& raised, const Adapter& adapter,
          const Surface& surface, const CurveOptions& options);
  Fitting(const Fitting&) = delete;
  Fitting& operator=(const Fitting&) = delete;

  bool is_aligned() const { return rest != wall->points; }

  Candidates candidates;
  Points rest;  ///< The wall's points before they were aligned.
  std::optional<Wall> wall;
  std::optional<Target> target;
  Coverage coverage;
};

/// given_points(), and all other points of the bodies that were aligned.
Given given_of(const Fitting& fitting, const Projection& projection, UnlistedBoundary rule);

/// Both ways. `tolerance` is the target's own. Collective.
Deviation deviation_of(const Fitting& fitting, const RaisedMesh& raised, const Points& positions,
                       double tolerance);

}  // namespace rbfmesh
