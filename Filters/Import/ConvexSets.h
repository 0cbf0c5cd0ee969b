// The faces of vtkConvexPointSet cells, as which the Fluent reader gives polyhedra.
#ifndef RBFMesh_ConvexSets_h
#define RBFMesh_ConvexSets_h

#include <optional>

#include "Filters/Data/Blocks.h"
#include "Formats/mesh/convex_cells.h"

namespace rbfmesh::filters {

class ConvexSets {
 public:
  /// `points` are those of the blocks, and must outlive it. It costs little if there are no such
  /// cells.
  ConvexSets(const Blocks& blocks, const Points& points);

  /// For the cell with that running number, whose points are `nodes` in a block that starts at
  /// `firstPoint`. The loops are numbered as `nodes` are. Threads may call it at once.
  Lists FacesOf(Index cell, Index firstPoint, const std::vector<Index>& nodes) const;

 private:
  std::vector<Index> Places;  // for each point, the first at its place in any block
  Lists Cells;
  std::optional<formats::ConvexCells> Finder;
};

}  // namespace rbfmesh::filters

#endif
