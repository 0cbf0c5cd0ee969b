// The regions of a mesh, whose interfaces flips must keep and curving may fit.
#ifndef RBFMesh_Regions_h
#define RBFMesh_Regions_h

#include <vtkDataArray.h>

#include "Filters/Data/Blocks.h"

namespace rbfmesh::filters {

/// The cell arrays that mark regions: integers of one component that are shared by many cells, and
/// so are not ids.
std::vector<vtkDataArray*> RegionArrays(vtkDataSet* data);

/// For each running cell, a label that is equal for cells of one block that no such array tells
/// apart.
std::vector<Index> LabelRegions(const Blocks& blocks);

/// The same for regions that may reach over the pieces of a block, and over ranks: a hash of the
/// block's name or place, and of the arrays' values. Collective.
std::vector<Index> NameRegions(const Blocks& blocks, Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
