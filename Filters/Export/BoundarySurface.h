// A mesh's boundary as VTK polygonal data.
#ifndef RBFMesh_BoundarySurface_h
#define RBFMesh_BoundarySurface_h

#include <vtkPolyData.h>

#include "Core/mesh/boundary.h"
#include "Filters/Import/ImportedMesh.h"

namespace rbfmesh::filters {

/// Fills `output` with this rank's facets, facing outwards, and the arrays of their points and
/// cells. Returns the report's figures of the whole boundary. Collective.
Json::Value WriteBoundary(const Blocks& blocks, const ImportedMesh& imported, double featureAngle,
                          vtkPolyData* output);

/// Writes the chosen points of the mesh, with the boundary's facets between them, but for those
/// that are in no block of this rank. Returns the place in `chosen` of each of the output's.
/// Collective.
std::vector<Index> WritePatches(const Blocks& blocks, const ImportedMesh& imported,
                                const Boundary& boundary, const std::vector<Index>& chosen,
                                vtkPolyData* output);

}  // namespace rbfmesh::filters

#endif
