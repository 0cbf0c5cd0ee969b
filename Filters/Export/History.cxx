#include "Filters/Export/History.h"

#include <vtkCellArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include "Filters/Data/Arrays.h"

namespace rbfmesh::filters {

void WriteHistory(const AdaptResult& result, vtkDataObject* table) {
  const Index rows = count(result.history);
  const auto numbers = NewArray<int>("Iteration", rows);
  const auto inverted = NewArray<vtkIdType>("InvertedCells", rows, 1, VTK_ID_TYPE);
  vtkNew<vtkStringArray> stages;
  stages->SetName("Stage");
  for (Index row = 0; row < rows; ++row) {
    numbers->SetValue(row, row);
    stages->InsertNextValue(stage_name(result.history[row].stage));
    inverted->SetValue(row, result.history[row].summary.inverted_cells);
  }
  const auto column = [&](const char* name, double Summary::*figure) {
    auto values = NewArray<double>(name, rows);
    for (Index row = 0; row < rows; ++row)
      values->SetValue(row, result.history[row].summary.*figure);
    return values;
  };
  vtkTable* out = vtkTable::SafeDownCast(table);
  out->AddColumn(numbers);
  out->AddColumn(stages);
  out->AddColumn(column("QualityNorm", &Summary::quality_norm));
  out->AddColumn(column("MeanQuality", &Summary::mean_quality));
  out->AddColumn(column("MinQuality", &Summary::min_quality));
  out->AddColumn(inverted);
  out->AddColumn(column("BoundaryError", &Summary::boundary_error));
}

void WriteSites(const AdaptResult& result, vtkDataObject* polyData) {
  vtkNew<vtkPoints> points;
  points->SetData(ArrayOf("Points", result.sites));
  vtkNew<vtkCellArray> vertices;
  Points displacement = result.site_targets;
  for (vtkIdType site = 0; site < count(result.sites); ++site) {
    vertices->InsertNextCell(1, &site);
    displacement[site] -= result.sites[site];
  }
  vtkPolyData* out = vtkPolyData::SafeDownCast(polyData);
  out->SetPoints(points);
  out->SetVerts(vertices);
  out->GetPointData()->SetVectors(ArrayOf("Displacement", displacement));
}

}  // namespace rbfmesh::filters
