// The second and third outputs of a filter that has moved a mesh.
#ifndef RBFMesh_History_h
#define RBFMesh_History_h

#include <vtkDataObject.h>

#include "Core/adapt_result.h"

namespace rbfmesh::filters {

/// Fills a vtkTable with a row for each iteration.
void WriteHistory(const AdaptResult& result, vtkDataObject* table);

/// Fills a vtkPolyData with the data sites at rest, and their Displacement.
void WriteSites(const AdaptResult& result, vtkDataObject* polyData);

}  // namespace rbfmesh::filters

#endif
