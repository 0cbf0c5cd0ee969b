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

}  // namespace rbfmesh::filters

#endif
