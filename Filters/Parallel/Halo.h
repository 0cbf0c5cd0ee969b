// Fetches the two layers of other ranks' cells that rbfmesh::Partition asks for.
#ifndef RBFMesh_Halo_h
#define RBFMesh_Halo_h

#include "Core/mesh/partition.h"
#include "Filters/Parallel/Neighbourhood.h"

namespace rbfmesh::filters {

/// Appends the halo's cells and points to this rank's `mesh`, and their keys to `keys`.
/// `rim` lists the points that other pieces may share. Collective.
/// Throws InvalidInput if two ranks hold the same cell.
void AddHalo(Mesh& mesh, std::vector<PointKey>& keys, const std::vector<Index>& rim,
             const Neighbourhood& near);

}  // namespace rbfmesh::filters

#endif
