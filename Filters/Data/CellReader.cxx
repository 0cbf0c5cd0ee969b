#include "Filters/Data/CellReader.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkExplicitStructuredGrid.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/Compatibility.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {
namespace {

constexpr const char* RepairIt = " Repair the connectivity, or remove the cell.";

std::string TypeName(int type) { return text("type ", type, " (", ClassNameOfCellType(type), ')'); }

}  // namespace

std::array<int, 6> ExtentOf(vtkDataSet* grid) {
  std::array<int, 6> extent{};
  if (auto* image = vtkImageData::SafeDownCast(grid)) image->GetExtent(extent.data());
  if (auto* axes = vtkRectilinearGrid::SafeDownCast(grid)) axes->GetExtent(extent.data());
  if (auto* curved = vtkStructuredGrid::SafeDownCast(grid)) curved->GetExtent(extent.data());
  return extent;
}

CellReader::CellReader(const Blocks& blocks, int block)
    : Owner(blocks),
      Number(block),
      Data(blocks[block].Data),
      Cells(static_cast<Index>(Data->GetNumberOfCells())),
      PointCount(static_cast<Index>(Data->GetNumberOfPoints())),
      CellMarks(GhostMarks(Data->GetCellData(), Cells)),
      PointMarks(GhostMarks(Data->GetPointData(), PointCount)),
      Degrees(IfComplete(Data->GetCellData()->GetHigherOrderDegrees(), Cells)) {
  if (this->Cells == 0) return;
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(this->Data)) {
    this->Types = IntegerView(CellTypesOf(grid));
    if (this->Types.Size() < this->Cells)
      this->Refuse(static_cast<Index>(this->Types.Size()), text("has no type.", RepairIt));
    this->AddRun(grid->GetCells(), VTK_EMPTY_CELL);
  } else if (auto* poly = vtkPolyData::SafeDownCast(this->Data)) {
    this->AddRun(poly->GetVerts(), VTK_POLY_VERTEX);
    this->AddRun(poly->GetLines(), VTK_POLY_LINE);
    this->AddRun(poly->GetPolys(), VTK_POLYGON);
    this->AddRun(poly->GetStrips(), VTK_TRIANGLE_STRIP);
  } else if (auto* pillars = vtkExplicitStructuredGrid::SafeDownCast(this->Data)) {
    this->AddRun(pillars->GetCells(), VTK_HEXAHEDRON);
  } else if (IsStructured(this->Data)) {
    const std::array<int, 6> extent = ExtentOf(this->Data);
    Index stride = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const Index cells = extent[2 * axis + 1] - extent[2 * axis];
      if (cells > 0) this->Axes.push_back({cells, stride});
      stride *= cells + 1;
    }
  } else {
    this->Refuse(0, text("lies in a ", this->Data->GetClassName(),
                         ", which is not supported. Apply Append Datasets first."));
  }
}

void CellReader::AddRun(vtkCellArray* array, int type) {
  if (array->GetNumberOfCells() <= 0) return;
  Index first = 0;
  for (const Run& run : this->Runs) first += static_cast<Index>(run.Cells.Offsets.Size() - 1);
  this->Runs.push_back({first, CellArrayView(array), type});
}

const CellReader::Run& CellReader::RunOf(Index cell) const {
  std::size_t run = this->Runs.size() - 1;
  while (cell < this->Runs[run].First) --run;
  return this->Runs[run];
}

int CellReader::Type(Index cell) const {
  if (this->Types.Array()) {
    const int type = static_cast<unsigned char>(this->Types[cell]);
    return type == VTK_PIXEL ? VTK_QUAD : type == VTK_VOXEL ? VTK_HEXAHEDRON : type;
  }
  constexpr std::array gridTypes{VTK_VERTEX, VTK_LINE, VTK_QUAD, VTK_HEXAHEDRON};
  if (this->Runs.empty()) return gridTypes[this->Axes.size()];
  const Run& run = this->RunOf(cell);
  const auto range = run.Cells.Range(cell - run.First);
  const vtkIdType size = range ? range->second - range->first : 0;
  if (run.Type == VTK_POLYGON && size == 3) return VTK_TRIANGLE;
  if (run.Type == VTK_POLYGON && size == 4) return VTK_QUAD;
  return run.Type == VTK_POLY_LINE && size == 2 ? VTK_LINE : run.Type;
}

int CellReader::Dimension() const {
  int highest = 0;
  int last = VTK_EMPTY_CELL;
  for (Index cell = 0; cell < this->Cells && highest < 3; ++cell) {
    const int type = this->Type(cell);
    if (type == last) continue;
    last = type;
    highest = std::max(highest, DimensionOfType(type).value_or(0));
  }
  return highest;
}

bool CellReader::IsHidden(Index cell) const {
  constexpr unsigned blanked = vtkDataSetAttributes::HIDDENCELL | vtkDataSetAttributes::REFINEDCELL;
  if (this->CellMarks && (this->CellMarks[cell] & blanked)) return true;
  if (!this->PointMarks || !this->Runs.empty()) return false;
  thread_local std::vector<Index> points;
  this->ReadGridPoints(cell, points);
  return std::any_of(points.begin(), points.end(), [&](Index point) {
    return this->PointMarks[point] & vtkDataSetAttributes::HIDDENPOINT;
  });
}

bool CellReader::IsGhost(Index cell) const {
  return this->CellMarks && (this->CellMarks[cell] & vtkDataSetAttributes::DUPLICATECELL);
}

Index CellReader::CheckedPoint(Index cell, vtkIdType point) const {
  if (point >= 0 && point < this->PointCount) return static_cast<Index>(point);
  this->Refuse(
      cell, text("uses point ", point, ", but there are ", this->PointCount, " points.", RepairIt));
}

void CellReader::ReadGridPoints(Index cell, std::vector<Index>& points) const {
  points.assign(1, 0);
  Index rest = cell;
  for (const auto& [cells, stride] : this->Axes) {
    for (Index& point : points) point += rest % cells * stride;
    rest /= cells;
    const std::size_t size = points.size();
    for (std::size_t k = 0; k < size; ++k) points.push_back(points[k] + stride);
    if (size == 2) std::swap(points[2], points[3]);
  }
  for (const Index point : points) this->CheckedPoint(cell, point);
}

void CellReader::ReadPoints(Index cell, std::vector<Index>& points) const {
  if (this->Runs.empty()) return this->ReadGridPoints(cell, points);
  const Run& run = this->RunOf(cell);
  const auto range = run.Cells.Range(cell - run.First);
  if (!range)
    this->Refuse(cell, text("has offsets that lie outside the list of points.", RepairIt));
  const auto [begin, end] = *range;
  points.resize(end - begin);
  for (vtkIdType k = begin; k < end; ++k)
    points[k - begin] = this->CheckedPoint(cell, run.Cells.Values[k]);
  if (this->Types.Array() && this->Types[cell] != this->Type(cell)) {
    for (std::size_t k = 3; k < points.size(); k += 4) std::swap(points[k - 1], points[k]);
  }
}

Lists CellReader::ReadFaces(Index cell) const {
  std::vector<std::vector<vtkIdType>> faces;
  if (!filters::ReadFaces(static_cast<vtkUnstructuredGrid*>(this->Data), cell, faces)) {
    this->Refuse(cell, text("is a polyhedron whose faces are missing.", RepairIt));
  }
  Lists loops;
  for (const std::vector<vtkIdType>& face : faces) {
    for (const vtkIdType point : face) loops.values.push_back(this->CheckedPoint(cell, point));
    loops.offsets.push_back(count(loops.values));
  }
  return loops;
}

CellKind CellReader::Kind(Index cell, Index points) const {
  CellKind kind{this->Type(cell), points, {0, 0, 0}};
  if (!DimensionOfType(kind.Type)) {
    this->Refuse(cell, text("has ", TypeName(kind.Type),
                            ", which is not supported. Leave it out with Extract Cells By Type."));
  }
  if (this->Degrees && HasDegreesByAxis(kind.Type)) {
    for (int axis = 0; axis < *DimensionOfType(kind.Type); ++axis) {
      const std::int64_t degree = ReadInteger(this->Degrees, cell, axis).value_or(-1);
      kind.Degrees[axis] = degree >= 1 && degree <= HighestDegree ? static_cast<int>(degree) : -1;
    }
  }
  return kind;
}

Element::Pointer CellReader::RequireElement(Index cell, const CellKind& kind) const {
  if (Element::Pointer element = ElementOf(kind)) return element;
  this->Refuse(cell,
               text("has ", kind.Points, " points, which does not fit its ", TypeName(kind.Type),
                    kind.Degrees[0] != 0 ? " and its HigherOrderDegrees" : "",
                    IsOfAnyOrder(kind.Type) ? text(" at any order up to ", HighestDegree) : "", '.',
                    RepairIt));
}

void CellReader::Refuse(Index cell, const std::string& fault) const {
  throw InvalidInput(text("Cell ", cell, " of ", this->Owner.NameBlock(this->Number), ' ', fault));
}

void CellReader::AddTo(Digest& digest) const {
  digest.Add(this->Cells).Add(this->PointCount).AddArray(this->Degrees);
  for (const Run& run : this->Runs) {
    digest.Add(run.Type).AddArray(run.Cells.Offsets.Array()).AddArray(run.Cells.Values.Array());
  }
  for (const auto& [cells, stride] : this->Axes) digest.Add(cells).Add(stride);
  digest.AddArray(this->Types.Array());
  digest.AddBytes(this->CellMarks, this->CellMarks ? this->Cells : 0);
  digest.AddBytes(this->PointMarks, this->PointMarks ? this->PointCount : 0);
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(this->Data)) {
    for (vtkDataArray* array : FaceArraysOf(grid)) digest.AddArray(array);
  }
}

std::uint64_t CellReader::HashConnectivity() const {
  const auto hashCell = [&](Index cell) {
    thread_local std::vector<Index> points;
    this->ReadPoints(cell, points);
    Digest digest(cell);
    for (const Index point : points) digest.Add(point);
    return digest.Value();
  };
  return parallel_reduce(this->Cells, static_cast<std::uint64_t>(this->PointCount), hashCell,
                         std::plus<>());
}

int DimensionOf(const Blocks& blocks, Communicator* ranks) {
  int highest = 0;
  for (int b = 0; b < blocks.Count(); ++b)
    highest = std::max(highest, CellReader(blocks, b).Dimension());
  return static_cast<int>(MaxOver(ranks, highest));
}

}  // namespace rbfmesh::filters
