// Finds the faces of cells that come as points alone, as ParaView's Fluent reader gives polyhedra.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh::formats {

/// A face between two cells is made of the points that they share, so both get the same face even
/// if it is warped or one of them is a little concave. What those faces leave open is closed as
/// convexly as it can be.
class ConvexCells {
 public:
  /// `cells` has the points of every 3D cell, of whatever kind. Both must outlive it.
  ConvexCells(const Points& points, const Lists& cells);

  /// Loops that face outwards; none if the cell has no volume. Threads may call it at once.
  Lists faces_of(Index cell) const;

 private:
  const Points* points_;
  const Lists* cells_;
  Lists cells_of_point_;
};

}  // namespace rbfmesh::formats
