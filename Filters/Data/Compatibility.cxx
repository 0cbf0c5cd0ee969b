#include "Filters/Data/Compatibility.h"

#include <vtkCellType.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkVersionMacros.h>

#include "Filters/Data/CellArrays.h"

// ParaView 5.12 and 5.13 both have a VTK 9.3, with a date as its third number.
#define RBFMESH_SINCE_PARAVIEW_5_13 (VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 20240101))
#define RBFMESH_SINCE_PARAVIEW_6_1 (VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 6, 0))

#if RBFMESH_SINCE_PARAVIEW_6_1
#include <vtkAMRDataObject.h>
#include <vtkCellTypeUtilities.h>
#else
#include <vtkCellTypes.h>
#include <vtkUniformGrid.h>
#include <vtkUniformGridAMR.h>
#endif

namespace rbfmesh::filters {

#if RBFMESH_SINCE_PARAVIEW_5_13

// One cell array has the points of each face, and another the faces of each cell.

std::vector<vtkDataArray*> FaceArraysOf(vtkUnstructuredGrid* grid) {
  const CellArrayView faces(grid->GetPolyhedronFaces());
  const CellArrayView cellFaces(grid->GetPolyhedronFaceLocations());
  return {faces.Offsets.Array(), faces.Values.Array(), cellFaces.Offsets.Array(),
          cellFaces.Values.Array()};
}

bool ReadFaces(vtkUnstructuredGrid* grid, vtkIdType cell,
               std::vector<std::vector<vtkIdType>>& faces) {
  return ReadLoops(CellArrayView(grid->GetPolyhedronFaceLocations()),
                   CellArrayView(grid->GetPolyhedronFaces()), cell, faces);
}

void ReplaceCells(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells) {
  // VTK expects a list of faces for every cell, or for none.
  const bool keep = IntegerView(types).Contains(VTK_POLYHEDRON);
  const vtkSmartPointer<vtkCellArray> cellFaces =
      keep ? grid->GetPolyhedronFaceLocations() : nullptr;
  const vtkSmartPointer<vtkCellArray> faces = keep ? grid->GetPolyhedronFaces() : nullptr;
  grid->SetPolyhedralCells(types, cells, cellFaces, faces);
}

void SetCellsAndFaces(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells,
                      const Lists& faces, const Lists& cellFaces) {
  grid->SetPolyhedralCells(types, cells, CellArrayOf(cellFaces, types->GetNumberOfValues()),
                           CellArrayOf(faces));
}

#else

// One stream has, for each polyhedron, its number of faces and then each one's size and points.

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

#endif

#if RBFMESH_SINCE_PARAVIEW_6_1

vtkDataArray* CellTypesOf(vtkUnstructuredGrid* grid) { return grid->GetCellTypes(); }

const char* ClassNameOfCellType(int type) {
  return vtkCellTypeUtilities::GetClassNameFromTypeId(type);
}

namespace {
using AMRData = vtkAMRDataObject;
unsigned GridCount(AMRData* amr, unsigned level) { return amr->GetNumberOfBlocks(level); }
vtkDataSet* GridAt(AMRData* amr, unsigned level, unsigned k) { return amr->GetPartition(level, k); }
}  // namespace

#else

vtkDataArray* CellTypesOf(vtkUnstructuredGrid* grid) { return grid->GetCellTypesArray(); }

const char* ClassNameOfCellType(int type) { return vtkCellTypes::GetClassNameFromTypeId(type); }

namespace {
using AMRData = vtkUniformGridAMR;
unsigned GridCount(AMRData* amr, unsigned level) { return amr->GetNumberOfDataSets(level); }
vtkDataSet* GridAt(AMRData* amr, unsigned level, unsigned k) { return amr->GetDataSet(level, k); }
}  // namespace

#endif

bool IsAMR(vtkDataObject* data) { return AMRData::SafeDownCast(data) != nullptr; }

std::vector<std::vector<vtkDataSet*>> GridsByLevel(vtkDataObject* data) {
  auto* amr = AMRData::SafeDownCast(data);
  std::vector<std::vector<vtkDataSet*>> levels(amr->GetNumberOfLevels());
  for (unsigned level = 0; level < levels.size(); ++level) {
    for (unsigned k = 0; k < GridCount(amr, level); ++k)
      levels[level].push_back(GridAt(amr, level, k));
  }
  return levels;
}

}  // namespace rbfmesh::filters
