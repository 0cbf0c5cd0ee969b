// Where the closed surface of a mesh runs inside that mesh.
//
// If no cell is inverted, the surface's winding number at a point is the number of cells that cover
// it. So a simplex overlaps if the winding number just behind it is 2 or more, which also finds a
// body wholly inside another and sides that slide into each other in one plane. It overlaps too if
// it crosses another, which finds a tip that has gone in by less than a facet.
#pragma once

#include <functional>

#include "Core/mesh/facet_hierarchy.h"

namespace rbfmesh {

class ClosedSurface {
 public:
  /// `simplices` are triangles that run anticlockwise seen from outside, or segments in the plane
  /// z = 0 with the mesh on their left. One that is `curved` stands for a smooth surface, and may
  /// be as far from it as the bend between it and its neighbours suggests. Keeps a reference to
  /// `simplices`. A point may be off by `rounding`, though not by much of a simplex's width.
  ClosedSurface(Points points, const Lists& simplices, const Flags& curved, double rounding = 0);

  /// Which other simplices one is tested against.
  using Filter = std::function<bool(Index)>;

  /// Which of the simplices that are `asked` about overlap by more than the simplices may be off.
  /// `bodies` is empty, or has a number or kNone for each. Those of two different numbers are not
  /// tested against each other, and share no point.
  Flags overlapping(const Flags& asked, Span<Index> bodies) const;

  /// For one that does, about how far it has gone in.
  double depth(Index simplex, Span<Index> bodies) const;

  /// Whether the middle of a simplex lies against one that faces the other way.
  bool lies_against(Index simplex, const Filter& counts) const;

 private:
  std::vector<double> find_slack(const Flags& curved, double rounding) const;
  Vec3 centre(Index simplex) const;
  Vec3 probe(Index simplex) const;
  bool is_near(const Vec3& point, double margin, const Filter& counts) const;
  bool is_covered_twice(Index simplex, const Filter& counts) const;
  double crossing_depth(Index a, Index b) const;
  static Filter tested_against(Index simplex, Span<Index> bodies);

  Points points_;
  const Lists& simplices_;
  Points normals_;             // zero for a simplex that has no area
  std::vector<double> slack_;  // how far each may be off
  facet_tree::Hierarchy tree_;
  std::vector<double> node_slack_;  // the greatest in each node
};

}  // namespace rbfmesh
