// The second and third outputs of a filter that has moved a mesh.
#ifndef RBFMesh_History_h
#define RBFMesh_History_h

#include <vtkDataObject.h>

#include "Core/adapt_result.h"
#include "Filters/Job/Report.h"

namespace rbfmesh::filters {

/// Fills a vtkTable with a row for each iteration.
void WriteHistory(const AdaptResult& result, vtkDataObject* table);

/// The same rows, for the report.
Json::Value HistoryFigures(const AdaptResult& result);

/// Fills a vtkPolyData with the data sites at rest, and their Displacement.
void WriteSites(const AdaptResult& result, vtkDataObject* polyData);

}  // namespace rbfmesh::filters

#endif
