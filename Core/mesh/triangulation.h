// Triangles or tetrahedra that can be swapped for others.
#pragma once

#include "Core/mesh/simplex.h"

namespace rbfmesh {

/// Cells keep their numbers; a removed one leaves a gap. Threads may read it at once.
class Triangulation {
 public:
  explicit Triangulation(Index point_count) : around_(point_count) {}

  /// The number of cells ever added.
  Index size() const { return count(cells_); }
  bool contains(Index cell) const { return present_[cell] != 0; }
  const Simplex& operator[](Index cell) const { return cells_[cell]; }
  /// The cells that have a point as a corner.
  const std::vector<Index>& around(Index point) const { return around_[point]; }

  /// A cell other than `except` that has all these corners, or kNone. The third may be kNone.
  Index find(Index a, Index b, Index c = kNone, Index except = kNone) const;
  /// The cell beyond the side that lies opposite one corner of `cell`, or kNone.
  Index across(Index cell, Index corner) const;
  /// The corner of `cell` that `other` lacks, or kNone.
  Index apex(Index cell, Index other) const;

  Index add(const Simplex& simplex);
  void remove(Index cell);

 private:
  std::vector<Simplex> cells_;
  Flags present_;
  std::vector<std::vector<Index>> around_;
};

}  // namespace rbfmesh
