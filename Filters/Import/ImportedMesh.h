// A filter's input as the one Mesh that Core works on.
#ifndef RBFMesh_ImportedMesh_h
#define RBFMesh_ImportedMesh_h

#include <Eigen/Geometry>

#include "Core/mesh/partition.h"
#include "Filters/Data/Blocks.h"
#include "Filters/Import/Numbering.h"
#include "Filters/Job/Report.h"

namespace rbfmesh::filters {

/// Figures of the whole mesh, the same on every rank.
struct MeshFacts {
  int Dimension = 0;
  std::int64_t Points = 0;
  std::int64_t Cells = 0;
  std::int64_t Blocks = 0;
  int Pieces = 0;  ///< The ranks that hold any of it.
  int Ranks = 1;
  double Size = 0;  ///< The diagonal of the bounding box.

  Json::Value ToJson() const;
};

struct ImportedMesh {
  Mesh Whole;  ///< In a distributed job, this rank's cells and then its halo.
  Partition Share;
  Numbering Numbers;
  MeshFacts Facts;
};

/// Checks and converts the blocks' cells of the highest dimension. Collective. Throws InvalidInput.
ImportedMesh Import(const Blocks& blocks, Communicator* ranks);

/// A hash of all that Import() reads on this rank.
std::uint64_t Fingerprint(const Blocks& blocks);

/// For each point of the mesh, its global id or NoId; empty if the blocks have none or joined
/// points have different ones. `ids` is by running number.
std::vector<std::int64_t> IdsOfMeshPoints(const std::vector<std::int64_t>& ids,
                                          const Numbering& numbers, Index points);

/// For each block, whether any cell of the mesh comes from it.
Flags BlocksWithCells(const Blocks& blocks, const Numbering& numbers);

}  // namespace rbfmesh::filters

#endif
