// Cells of the input that only copy a cell of the mesh: ghosts, and repeats in another block.
#ifndef RBFMesh_Copies_h
#define RBFMesh_Copies_h

#include <functional>

#include "Core/mesh/mesh.h"

namespace rbfmesh::filters {

struct Copies {
  Lists Cells;                 ///< Their points, as places in the mesh.
  std::vector<Index> Sources;  ///< For each, its running number.
};

/// Gives a point of the mesh a 64-bit name.
using PointNames = std::function<std::uint64_t(Index)>;

/// For each hash, one of the mesh's first `cells` cells whose points have it; or kNone.
std::vector<Index> FindCells(const Mesh& mesh, Index cells,
                             const std::vector<std::uint64_t>& hashes, const PointNames& names);

/// (running number, cell of the mesh) for each copy whose original is in the mesh.
std::vector<std::pair<Index, Index>> FindTwins(const Mesh& mesh, const Copies& copies,
                                               const PointNames& names);

}  // namespace rbfmesh::filters

#endif
