// A filter's input as the one Mesh that Core works on.
#ifndef RBFMesh_ImportedMesh_h
#define RBFMesh_ImportedMesh_h

#include <Eigen/Geometry>

#include "Core/discretization.h"
#include "Core/mesh/partition.h"
#include "Filters/Data/Blocks.h"
#include "Filters/Import/Numbering.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {

struct ImportedMesh {
  Mesh Whole;  ///< In a distributed job, this rank's cells and then its halo.
  Partition Share;
  Attachments Attached;
  Numbering Numbers;
  MeshFacts Facts;
  std::vector<std::string> Warnings;  ///< The same on every rank.
};

/// Checks and converts the blocks' cells. Those of the highest dimension are the mesh. `regions` is
/// empty, or has a label for each running cell. Collective. Throws InvalidInput.
ImportedMesh Import(const Blocks& blocks, Communicator* ranks,
                    const std::vector<Index>& regions = {});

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
