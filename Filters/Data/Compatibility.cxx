#include "Filters/Data/Compatibility.h"

#include <vtkIdTypeArray.h>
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

}  // namespace rbfmesh::filters
