// The facets of a mesh that may be fitted, and where they lie on the old shape.
#pragma once

#include "Core/adapt.h"
#include "Core/fitting/brep.h"

namespace rbfmesh {

/// The cells of a shell that is fitted to `shape`, or else the boundary. Collective.
Boundary outer_facets(const Adapter& adapter, const Surface& shape);

/// The same on every rank.
struct Skin {
  /// The outer facets. The faces between regions are added, once for each
  /// side, if `shape` has more bodies than the boundary. `chosen` lists facets of the boundary, or
  /// is empty for all that are no symmetry planes. Collective. Throws InvalidInput.
  Skin(const Adapter& adapter, const Surface& shape, const std::vector<Index>& chosen,
       const AdaptOptions& options);

  Boundary facets;
  Flags is_chosen;              ///< For each facet.
  std::vector<Index> regions;   ///< For each facet; empty unless those between regions are there.
  std::vector<Index> parts;     ///< For each facet, its connected part of its region.
  std::vector<Index> patch_of;  ///< For each facet, the file's patch or kNone.
  bool is_shell = false;
  Vec3 plane_normal = Vec3::Zero();  ///< Of a planar mesh that is fitted to curves.
};

/// The old shape, and what of the skin lies on it.
struct Footing {
  /// The chosen facets themselves are the old shape.
  Footing(const Skin& skin, const Brep::Options& options);
  /// The chosen facets that lie on `source`. With `is_told` all that are near it do, and else those
  /// of the patches that mostly do. Throws InvalidInput if none does.
  Footing(const Skin& skin, Surface source, bool is_told, Brep::Options options);

  std::optional<Brep> shape;
  std::vector<CutPlane> cuts;
  std::vector<Index> of_facet;  ///< The shape's simplex under each facet, or kNone.
  /// Points of the skin, each with the simplex under it. One between regions comes once for each.
  std::vector<std::pair<Index, Index>> nodes;
  std::vector<Index> owners;  ///< For each of the shape's simplices, a part of the skin.
};

}  // namespace rbfmesh
