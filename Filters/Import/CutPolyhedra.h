// Notices polyhedra that ParaView's OpenFOAM reader has cut into pyramids and tetrahedra.
#ifndef RBFMesh_CutPolyhedra_h
#define RBFMesh_CutPolyhedra_h

#include "Core/mesh/mesh.h"
#include "Filters/Data/Blocks.h"

namespace rbfmesh::filters {

/// Whether the blocks bear the marks of ParaView's OpenFOAM reader.
bool IsFromOpenFOAM(const Blocks& blocks);

/// One warning, or none. `mesh` has the cells of `blocks`. Collective.
std::vector<std::string> WarnOfCutPolyhedra(const Blocks& blocks, const Mesh& mesh,
                                            Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
