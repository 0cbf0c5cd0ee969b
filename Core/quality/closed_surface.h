// Where the closed surface of a mesh runs inside that mesh.
//
// If no cell is inverted, the surface's winding number at a point is the number of cells that cover
// it. So a simplex overlaps if the winding number just behind it is 2 or more, which also finds a
// body wholly inside another and sides that slide into each other in one plane. It overlaps too if
// it crosses another, which finds a tip that has gone in by less than a facet.
#pragma once

#include <functional>

#include "Core/mesh/facet_tree.h"

namespace rbfmesh {

class ClosedSurface {
 public:
  /// `simplices` are triangles that run anticlockwise seen from outside, or segments in the plane
  /// z = 0 with the mesh on their left. One that is `curved` stands for a smooth surface, and may
  /// be as far from it as the bend between it and its neighbours suggests. Keeps a reference to
  /// `simplices`.
  ClosedSurface(Points points, const Lists& simplices, const Flags& curved);

  /// Which other simplices one is tested against.
  using Filter = std::function<bool(Index)>;

  /// Whether a simplex overlaps by more than the simplices may be off.
  bool overlaps(Index simplex, const Filter& counts) const;

  /// Whether its middle lies against a simplex that faces the other way.
  bool lies_against(Index simplex, const Filter& counts) const;

 private:
  std::vector<double> find_slack(const Flags& curved) const;
  Vec3 centre(Index simplex) const;
  Eigen::AlignedBox3d box(Index simplex) const;
  bool is_buried(Index simplex, const Filter& counts) const;
  bool crosses(Index a, Index b) const;

  Points points_;
  const Lists& simplices_;
  Points normals_;             // zero for a simplex that has no area
  std::vector<double> slack_;  // how far each may be off
  FacetTree tree_;
};

}  // namespace rbfmesh
