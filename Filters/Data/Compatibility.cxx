#include "Filters/Data/Compatibility.h"

#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>

namespace rbfmesh::filters {

vtkUnsignedCharArray* CellTypesOf(vtkUnstructuredGrid* grid) { return grid->GetCellTypesArray(); }

std::vector<vtkDataArray*> FaceArraysOf(vtkUnstructuredGrid* grid) {
  return {grid->GetFaces(), grid->GetFaceLocations()};
}

bool ReadFaces(vtkUnstructuredGrid* grid, vtkIdType cell,
               std::vector<std::vector<vtkIdType>>& faces) {
  vtkIdTypeArray* stream = grid->GetFaces();
  vtkIdTypeArray* locations = grid->GetFaceLocations();
  if (!stream || !locations || cell >= locations->GetNumberOfValues()) return false;
  const vtkIdType end = stream->GetNumberOfValues();
  vtkIdType next = locations->GetValue(cell);
  // Reads a count, or gives -1 if fewer values than that are left.
  const auto readCount = [&]() -> vtkIdType {
    if (next < 0 || next >= end) return -1;
    const vtkIdType value = stream->GetValue(next++);
    return value <= end - next ? value : -1;
  };
  const vtkIdType faceCount = readCount();
  if (faceCount < 0) return false;
  faces.resize(faceCount);
  for (std::vector<vtkIdType>& face : faces) {
    const vtkIdType size = readCount();
    if (size < 0) return false;
    face.assign(stream->GetPointer(next), stream->GetPointer(next) + size);
    next += size;
  }
  return true;
}

void ReplaceCells(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells) {
  const vtkSmartPointer<vtkIdTypeArray> locations = grid->GetFaceLocations();
  const vtkSmartPointer<vtkIdTypeArray> faces = grid->GetFaces();
  grid->SetCells(types, cells, locations, faces);
}

void SetCellsAndFaces(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells,
                      const Lists& faces, const Lists& cellFaces) {
  vtkNew<vtkIdTypeArray> locations;
  vtkNew<vtkIdTypeArray> stream;
  locations->SetNumberOfValues(types->GetNumberOfValues());
  locations->FillValue(-1);
  for (Index cell = 0; cell < cellFaces.size(); ++cell) {
    if (cellFaces[cell].empty()) continue;
    locations->SetValue(cell, stream->InsertNextValue(count(cellFaces[cell])));
    for (const Index face : cellFaces[cell]) {
      stream->InsertNextValue(count(faces[face]));
      for (const Index point : faces[face]) stream->InsertNextValue(point);
    }
  }
  grid->SetCells(types, cells, locations, stream);
}

}  // namespace rbfmesh::filters
