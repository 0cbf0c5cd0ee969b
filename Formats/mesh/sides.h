// The sides of cells that a patch stands for.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// A cell, and the number of one of its sides.
using Side = std::pair<Index, int>;

class SideFinder {
 public:
  /// `mesh` must outlive it.
  explicit SideFinder(const Mesh& mesh);

  /// One side for each of the patch's faces that is one. For a patch with no faces, the sides on
  /// the boundary whose corners are all among its points.
  std::vector<Side> sides_of(const Patch& patch) const;
  /// The patch's points with all the nodes of those sides, in increasing order.
  std::vector<Index> nodes_of(const Patch& patch) const;

 private:
  /// The sides with these corners, of one cell or two.
  std::vector<Side> with_corners(Span<Index> corners) const;

  const Mesh* mesh_;
  Lists cells_of_point_;
};

struct SideElement {
  Element::Pointer element;  ///< Null for a line, and for a face that no element describes.
  std::vector<int> nodes;    ///< For each node of that, or of the line from end to end, the cell's.
};

/// One side of a cell that is not a polytope, as an element in its own right.
SideElement side_element(const Element& cell, int side);

}  // namespace rbfmesh::formats
