// The cells of all blocks as one Mesh, before any points are joined.
#ifndef RBFMesh_ReadCells_h
#define RBFMesh_ReadCells_h

#include "Core/mesh/mesh.h"
#include "Filters/Data/Blocks.h"

namespace rbfmesh::filters {

struct RawMesh {
  /// Its points have their running numbers. Blanked cells and those of lower dimension are left
  /// out.
  Mesh Cells;
  std::vector<Index>
      Sources;   ///< For each cell, the running number of the VTK cell that it is or is part of.
  Flags Ghosts;  ///< For each cell.
  bool HasLowerCells = false;  ///< Whether lines or faces were left out.
};

/// Checks every cell, and reads those of the given dimension. Throws InvalidInput.
RawMesh ReadCells(const Blocks& blocks, int dimension);

/// Triangle k of a strip, turned the same way as the first.
std::array<Index, 3> StripTriangle(const std::vector<Index>& strip, Index k);

/// A line's points from end to end. A curved one lists both ends first.
std::vector<Index> AlongLine(int type, std::vector<Index> points);

/// The corners and mid-edge nodes of a quadratic polygon, in turn.
std::vector<Index> Interleaved(const std::vector<Index>& points);

}  // namespace rbfmesh::filters

#endif
