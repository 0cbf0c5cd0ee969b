// How the points and cells of VTK blocks stand to those of a Mesh.
#ifndef RBFMesh_Numbering_h
#define RBFMesh_Numbering_h

#include "Filters/Parallel/Loans.h"

namespace rbfmesh::filters {

/// Points and cells of the blocks go by their running numbers.
struct Numbering {
  std::vector<Index> MeshPoints;  ///< For each of the blocks' points, its place in the mesh.
  std::vector<Index>
      Sources;  ///< For each of the mesh's own cells, the blocks' cell that holds it.
  /// To points of the mesh that none of its own cells use, from where another rank's cells do.
  Loans PointLoans;
  /// To the blocks' cells that are ghosts or repeats, from the cells of the mesh that they copy.
  Loans CellLoans;
  /// Those ghosts and repeats that this rank's mesh has a cell for: (blocks' cell, mesh's cell).
  std::vector<std::pair<Index, Index>> Twins;
  /// The shells and beams: (blocks' cell, place among the Attachments).
  std::vector<std::pair<Index, Index>> Attached;
};

}  // namespace rbfmesh::filters

#endif
