// Where points must go, and how the others may move.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/domain/domain.h"
#include "Core/domain/unlisted_boundary.h"
#include "Core/rbf/sites.h"

namespace rbfmesh {

/// Points of the whole mesh, in an order that is the same on every rank and for any numbering.
struct Anchors {
  Sites sites;
  std::vector<Index> mesh_points;  ///< Each one's place on this rank, or kNone.
};

struct Constraints {
  Anchors held;               ///< The given points, and boundary points that stay.
  Points targets;             ///< For each held point.
  std::vector<Index> given;   ///< Those of them that the caller listed.
  std::vector<Index> bodies;  ///< For each held point, its connected part of the held boundary.

  Anchors sliding;
  std::vector<Index> sliding_tracks;  ///< For each sliding point.
  std::vector<Track> tracks;

  std::vector<Role> roles;      ///< For each point on this rank.
  std::vector<Index> track_of;  ///< For each point on this rank; empty if nothing slides.

  /// Puts held points on their targets and sliding points on their tracks.
  void impose(const Points& rest, Points& points) const;
};

/// Collective. Throws InvalidInput for targets that are missing, not finite, out of range or in
/// conflict. In the paper's method the unlisted boundary follows, whatever the options say.
[[deprecated]] Constraints make_constraints(const Domain& domain, const Patches& patches,
                                            const Targets& targets, const AdaptOptions& options);

}  // namespace rbfmesh
