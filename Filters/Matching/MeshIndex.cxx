#include "Filters/Matching/MeshIndex.h"

#include <vtkCellData.h>
#include <vtkGeometryFilter.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <numeric>

#include "Core/mesh/adjacency.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {
namespace {

constexpr const char* NumberArray = "RBFMeshPointNumber";

/// The points, cells and ghost marks of a block, with each point's number as its only other array.
vtkSmartPointer<vtkDataSet> Numbered(vtkDataSet* data) {
  auto bare = vtk::TakeSmartPointer(data->NewInstance());
  bare->CopyStructure(data);
  std::vector<double> numbers(data->GetNumberOfPoints());
  std::iota(numbers.begin(), numbers.end(), 0.0);
  bare->GetPointData()->AddArray(ArrayOf(NumberArray, numbers));
  for (const int where : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    vtkAbstractArray* marks =
        data->GetAttributes(where)->GetAbstractArray(vtkDataSetAttributes::GhostArrayName());
    bare->GetAttributes(where)->RemoveArray(vtkDataSetAttributes::GhostArrayName());
    if (GhostMarks(data->GetAttributes(where), data->GetNumberOfElements(where)))
      bare->GetAttributes(where)->AddArray(marks);
  }
  if (vtkDataArray* degrees =
          IfComplete(data->GetCellData()->GetHigherOrderDegrees(), data->GetNumberOfCells())) {
    bare->GetCellData()->SetHigherOrderDegrees(degrees);
  }
  return bare;
}

}  // namespace

MeshIndex::MeshIndex(const Mesh& mesh, const Partition& partition, const Boundary& boundary,
                     const Numbering& numbers, const MeshFacts& facts)
    : Whole(mesh),
      Share(partition),
      Border(boundary),
      Numbers(numbers),
      Facts(facts),
      OnBoundary(mesh.point_count(), 0) {
  for (const Index point : boundary.mesh_points) {
    if (point != kNone) this->OnBoundary[point] = 1;
  }
}

std::string MeshIndex::NamePoint(const Blocks& blocks, Index point) const {
  const std::vector<Index>& all = this->Numbers.MeshPoints;
  const auto first = std::find(all.begin(), all.end(), point);
  return text(first == all.end() ? "the mesh's point"
                                 : blocks.NamePoint(static_cast<Index>(first - all.begin())),
              " at ", place(this->Whole.points[point]));
}

const IdTable* MeshIndex::Ids(const Blocks& blocks, const std::string& array) {
  const Flags hasCells = BlocksWithCells(blocks, this->Numbers);
  Digest values;
  bool everywhere = true;
  for (int b = 0; b < blocks.Count(); ++b) {
    if (!hasCells[b]) continue;
    vtkDataArray* ids = IfComplete(blocks[b].Data->GetPointData()->GetArray(array.c_str()),
                                   blocks[b].Data->GetNumberOfPoints());
    everywhere = everywhere && ids && ids->GetNumberOfComponents() == 1;
    values.AddArray(ids);
  }
  if (!OnEveryRank(this->Ranks(), everywhere)) return nullptr;
  KeptIds& kept = this->Tables[array];
  if (OnEveryRank(this->Ranks(), kept.Table && kept.Values == values.Value()))
    return kept.Table.get();
  const std::vector<std::int64_t> ids = ReadIds(blocks, array);
  std::vector<IdTable::Entry> entries;
  for (int b = 0; b < blocks.Count(); ++b) {
    for (Index i = blocks.PointStarts()[b]; hasCells[b] && i < blocks.PointStarts()[b + 1]; ++i) {
      if (ids[i] != NoId) entries.push_back({ids[i], this->Numbers.MeshPoints[i]});
    }
  }
  kept = {values.Value(),
          std::make_unique<IdTable>(std::move(entries), this->Whole.points, this->Ranks())};
  return kept.Table.get();
}

const formats::PointLocator& MeshIndex::BoundaryLocator() {
  if (!this->NearBoundary)
    this->NearBoundary = std::make_unique<formats::PointLocator>(this->Border.points);
  return *this->NearBoundary;
}

const formats::PointLocator& MeshIndex::MeshLocator() {
  if (!this->NearMesh) this->NearMesh = std::make_unique<formats::PointLocator>(this->Whole.points);
  return *this->NearMesh;
}

bool MeshIndex::ShareACell(Index a, Index b) {
  if (this->CellsOfPoint.size() == 0) this->CellsOfPoint = point_cells(this->Whole);
  const Span<Index> ofA = this->CellsOfPoint[a];
  const Span<Index> ofB = this->CellsOfPoint[b];
  return a == b || std::find_first_of(ofA.begin(), ofA.end(), ofB.begin(), ofB.end()) != ofA.end();
}

const MeshIndex::Surface& MeshIndex::SurfaceOf(const Blocks& blocks, int block) {
  if (const auto known = this->Surfaces.find(block); known != this->Surfaces.end())
    return known->second;
  // These are the filter and the settings behind ParaView's Extract Surface.
  vtkNew<vtkGeometryFilter> extract;
  extract->SetInputData(Numbered(blocks[block].Data));
  extract->SetPieceInvariant(1);
  extract->Update();
  check_cancelled();
  vtkPolyData* made = extract->GetOutput();
  vtkDataArray* numbers = made->GetPointData()->GetArray(NumberArray);
  Surface surface;
  for (vtkIdType i = 0; numbers && i < numbers->GetNumberOfTuples(); ++i) {
    const std::int64_t number = ReadInteger(numbers, i).value_or(kNone);
    const bool same = number >= 0 && number < blocks[block].Data->GetNumberOfPoints();
    surface.Points.push_back(same ? static_cast<Index>(number) : kNone);
  }
  const Blocks one(made, "the mesh's surface", nullptr);
  if (one.Count() == 1) surface.Connectivity = CellReader(one, 0).HashConnectivity();
  return this->Surfaces[block] = std::move(surface);
}

std::uint64_t MeshIndex::ConnectivityOf(const Blocks& blocks, int block) {
  if (this->Connectivities.count(block) == 0) {
    const std::uint64_t hash = CellReader(blocks, block).HashConnectivity();
    this->Connectivities[block] = hash;
  }
  return this->Connectivities[block];
}

}  // namespace rbfmesh::filters
