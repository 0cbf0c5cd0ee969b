// What matching needs to know of a mesh, worked out when first asked for and then kept.
#ifndef RBFMesh_MeshIndex_h
#define RBFMesh_MeshIndex_h

#include <map>
#include <memory>

#include "Core/mesh/boundary.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Import/ImportedMesh.h"
#include "Formats/mesh/point_locator.h"

namespace rbfmesh::filters {

/// It serves for as long as the mesh's Fingerprint() stays the same, and refers to its arguments.
class MeshIndex {
 public:
  MeshIndex(const Mesh& mesh, const Partition& partition, const Boundary& boundary,
            const Numbering& numbers, const MeshFacts& facts);

  const Mesh& Whole;
  const Partition& Share;
  const Boundary& Border;
  const Numbering& Numbers;
  const MeshFacts& Facts;

  Communicator* Ranks() const { return this->Share.ranks(); }
  bool IsOnBoundary(Index point) const { return this->OnBoundary[point] != 0; }
  /// By the user's numbering where this rank's blocks have the point, and by its position.
  std::string NamePoint(const Blocks& blocks, Index point) const;

  /// The mesh's points by the values of a point array; null unless all blocks with cells of the
  /// mesh have it. Collective.
  const IdTable* Ids(const Blocks& blocks, const std::string& array);
  const formats::PointLocator& BoundaryLocator();
  const formats::PointLocator& MeshLocator();
  bool ShareACell(Index a, Index b);

  /// What Extract Surface makes of a block.
  struct Surface {
    std::vector<Index>
        Points;  ///< For each of its points, the block's; kNone for one that it adds.
    std::uint64_t Connectivity = 0;
  };
  const Surface& SurfaceOf(const Blocks& blocks, int block);
  /// The block's own CellReader::HashConnectivity().
  std::uint64_t ConnectivityOf(const Blocks& blocks, int block);

 private:
  struct KeptIds {
    std::uint64_t Values = 0;
    std::unique_ptr<IdTable> Table;
  };

  Flags OnBoundary;
  std::map<std::string, KeptIds> Tables;
  std::unique_ptr<formats::PointLocator> NearBoundary;
  std::unique_ptr<formats::PointLocator> NearMesh;
  Lists CellsOfPoint;
  std::map<int, Surface> Surfaces;
  std::map<int, std::uint64_t> Connectivities;
};

}  // namespace rbfmesh::filters

#endif
