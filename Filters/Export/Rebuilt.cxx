#include "Filters/Export/Rebuilt.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkPolyData.h>

#include <numeric>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Data/Compatibility.h"
#include "Filters/Import/Regions.h"

namespace rbfmesh::filters {
namespace {

/// Leaves only the arrays that mark regions, with the values of each cell's origin.
void CarryRegions(vtkDataSet* from, const std::vector<Index>& origins, vtkDataSet* to) {
  vtkNew<vtkCellData> regions;
  for (vtkDataArray* array : RegionArrays(from)) regions->AddArray(array);
  std::vector<Pick> picks;
  picks.reserve(origins.size());
  for (const Index origin : origins) picks.push_back({0, origin});
  CopyPicked({regions}, picks, to->GetCellData());
}

/// The block's cells of lower dimension.
CellList RidingCells(const CellReader& reader, int dimension) {
  CellList cells;
  std::vector<Index> points;
  for (Index cell = 0; cell < reader.Count(); ++cell) {
    if (DimensionOfType(reader.Type(cell)) == dimension) continue;
    reader.ReadPoints(cell, points);
    cells.Add(reader.Type(cell), points, cell);
  }
  return cells;
}

}  // namespace

void CellList::Add(int type, Span<Index> points, Index origin) {
  this->Types.push_back(static_cast<unsigned char>(type));
  this->Cells.push_back(points);
  this->Origins.push_back(origin);
}

void CellList::SetOn(vtkDataSet* data, const Lists& faces, const Lists& cellFaces) const {
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(data)) {
    const vtkSmartPointer<vtkCellArray> cells = CellArrayOf(this->Cells);
    const auto stored = ArrayOf("", this->Types);
    auto* types = vtkUnsignedCharArray::SafeDownCast(stored);
    return faces.size() == 0 ? ReplaceCells(grid, types, cells)
                             : SetCellsAndFaces(grid, types, cells, faces, cellFaces);
  }
  std::array<vtkNew<vtkCellArray>, 3> byDimension;
  for (Index cell = 0; cell < this->Count(); ++cell) {
    vtkCellArray* cells = byDimension.at(DimensionOfType(this->Types[cell]).value_or(0));
    cells->InsertNextCell(count(this->Cells[cell]));
    for (const Index point : this->Cells[cell]) cells->InsertCellPoint(point);
  }
  auto* poly = vtkPolyData::SafeDownCast(data);
  poly->SetVerts(byDimension[0]);
  poly->SetLines(byDimension[1]);
  poly->SetPolys(byDimension[2]);
  poly->SetStrips(nullptr);
  poly->DeleteCells();
}

Rebuilt Retessellated(const Blocks& blocks, const Numbering& numbers, const Mesh& mesh,
                      const std::vector<Index>& origins) {
  Rebuilt rebuilt{MovableCopies(blocks),
                  {numbers.MeshPoints, std::vector<Index>(mesh.cell_count()), {}, {}, {}, {}}};
  const auto sourceOf = [&](Index cell) {
    return numbers.Sources[origins.empty() ? 0 : origins[cell]];
  };
  std::vector<std::vector<Index>> ofBlock(blocks.Count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    ofBlock[BlockOf(blocks.CellStarts(), sourceOf(cell))].push_back(cell);
  const int type = mesh.dimension() == 2 ? VTK_TRIANGLE : VTK_TETRA;
  std::vector<Index> inBlock(mesh.point_count());
  std::vector<Index> points;
  Index firstCell = 0;
  std::vector<Index> newCells(numbers.Attached.empty() ? 0 : blocks.CellCount());
  for (int b = 0; b < blocks.Count(); ++b) {
    check_cancelled();
    vtkDataSet* data = rebuilt.Sets[b];
    const Index first = blocks.CellStarts()[b];
    if (!newCells.empty())
      std::iota(newCells.begin() + first, newCells.begin() + blocks.CellStarts()[b + 1], firstCell);
    if (!ofBlock[b].empty()) {
      const Index firstPoint = blocks.PointStarts()[b];
      for (Index i = blocks.PointStarts()[b + 1] - 1; i >= firstPoint; --i)
        inBlock[numbers.MeshPoints[i]] = i - firstPoint;
      CellList cells = RidingCells(CellReader(blocks, b), mesh.dimension());
      for (Index k = 0; k < cells.Count() && !newCells.empty(); ++k)
        newCells[first + cells.GetOrigins()[k]] = firstCell + k;
      for (const Index cell : ofBlock[b]) {
        points.clear();
        for (const Index point : mesh.cells[cell]) points.push_back(inBlock[point]);
        rebuilt.Numbers.Sources[cell] = firstCell + cells.Count();
        cells.Add(type, points, sourceOf(cell) - blocks.CellStarts()[b]);
      }
      data->GetCellData()->Initialize();
      cells.SetOn(data);
      if (!origins.empty()) CarryRegions(blocks[b].Data, cells.GetOrigins(), data);
    }
    firstCell +=
        static_cast<Index>((IsStructured(data) ? blocks[b].Data : data)->GetNumberOfCells());
  }
  for (const auto& [cell, place] : numbers.Attached)
    rebuilt.Numbers.Attached.emplace_back(newCells[cell], place);
  return rebuilt;
}

void SetPoints(const Points& positions, vtkPointSet* output) {
  vtkNew<vtkPoints> points;
  points->SetData(ArrayOf("Points", positions));
  output->SetPoints(points);
}

void SetVertices(const Points& positions, vtkPolyData* output) {
  SetPoints(positions, output);
  CellList vertices;
  for (Index point = 0; point < count(positions); ++point)
    vertices.Add(VTK_VERTEX, {&point, 1}, point);
  vertices.SetOn(output);
}

}  // namespace rbfmesh::filters
