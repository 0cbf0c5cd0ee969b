#include "Filters/Files/Grid.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>

#include <numeric>

#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/Compatibility.h"
#include "Filters/Data/Elements.h"
#include "Filters/Export/Rebuilt.h"
#include "Formats/mesh/joining.h"

namespace rbfmesh::filters {
namespace {

void AddCells(const Mesh& mesh, const std::vector<Index>& ofPoint, CellList& cells) {
  std::vector<WrittenKind> kinds;
  for (const Element::Pointer& element : mesh.elements) {
    const int polytope = element->shape() == Shape::Polygon ? VTK_POLYGON : VTK_POLYHEDRON;
    kinds.push_back(is_polytope(element->shape()) ? WrittenKind{polytope, {}}
                                                  : HowToWrite(*element, true));
  }
  std::vector<Index> points;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    const WrittenKind& kind = kinds[mesh.kinds[cell]];
    const Span<Index> nodes = mesh.cells[cell];
    points.resize(kind.Nodes.empty() ? nodes.size() : kind.Nodes.size());
    for (Index k = 0; k < count(points); ++k)
      points[k] = ofPoint[nodes[kind.Nodes.empty() ? k : kind.Nodes[k]]];
    cells.Add(kind.Type, points, cell);
  }
}

void AddBeams(const Lists& beams, const std::vector<Index>& ofPoint, CellList& cells) {
  for (Index beam = 0; beam < beams.size(); ++beam) {
    std::vector<Index> points = select(ofPoint, {beams[beam].begin(), beams[beam].end()});
    std::rotate(points.begin() + 1, points.end() - 1, points.end());
    cells.Add(points.size() == 2   ? VTK_LINE
              : points.size() == 3 ? VTK_QUADRATIC_EDGE
                                   : VTK_LAGRANGE_CURVE,
              points, beam);
  }
}

void AddTexts(const char* name, const std::vector<std::string>& texts, vtkFieldData* to) {
  vtkNew<vtkStringArray> array;
  array->SetName(name);
  for (const std::string& value : texts) array->InsertNextValue(value);
  if (!texts.empty()) to->AddArray(array);
}

template <class Values>
vtkSmartPointer<vtkDataArray> IdsOf(const char* name, const Values& values) {
  return ArrayOf(name, std::vector<vtkIdType>(values.begin(), values.end()), VTK_ID_TYPE);
}

/// Where several name a point or cell, the smallest is the one shown.
template <class Sets, class Members>
std::vector<int> Labels(const Sets& sets, Index size, const Members& members) {
  std::vector<int> order(sets.size()), labels(size, -1);
  std::iota(order.rbegin(), order.rend(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return members(sets[a]).size() > members(sets[b]).size(); });
  for (const int set : order) {
    for (const Index member : members(sets[set])) labels[member] = set;
  }
  return labels;
}

void AddNames(const formats::SolverMesh& file, const formats::Joining& joining,
              vtkUnstructuredGrid* grid) {
  std::vector<std::string> patches, types, regions;
  for (const formats::Patch& patch : file.patches) {
    patches.push_back(patch.name);
    types.emplace_back(formats::type_name(patch.type));
  }
  for (const formats::Region& region : file.regions) regions.push_back(region.name);
  vtkFieldData* fields = grid->GetFieldData();
  AddTexts("PatchNames", patches, fields);
  AddTexts("PatchTypes", types, fields);
  AddTexts("RegionNames", regions, fields);
  if (!patches.empty()) {
    const auto ofPatch = [](const formats::Patch& patch) -> const auto& { return patch.points; };
    const std::vector<int> labels = Labels(file.patches, count(file.points()), ofPatch);
    std::vector<int> joined(joining.firsts().size(), -1);
    for (Index point = 0; point < count(labels); ++point) {
      if (joined[joining.of_point()[point]] < 0) joined[joining.of_point()[point]] = labels[point];
    }
    grid->GetPointData()->AddArray(ArrayOf("Patch", joined));
  }
  if (regions.empty()) return;
  const auto ofRegion = [](const formats::Region& region) -> const auto& { return region.cells; };
  grid->GetCellData()->AddArray(ArrayOf(
      "Region", Labels(file.regions, static_cast<Index>(grid->GetNumberOfCells()), ofRegion)));
}

}  // namespace

void WriteGrid(const formats::SolverMesh& file, vtkUnstructuredGrid* grid) {
  const formats::Joining joining(file);
  SetPoints(select(file.points(), joining.firsts()), grid);
  CellList cells;
  AddCells(file.mesh, joining.of_point(), cells);
  AddCells(file.shells, joining.of_point(), cells);
  AddBeams(file.beams, joining.of_point(), cells);
  Lists faces = file.mesh.faces;
  faces.values = select(joining.of_point(), faces.values);
  cells.SetOn(grid, faces, file.mesh.cell_faces);

  std::vector<Index> ids(joining.firsts().size());
  std::iota(ids.begin(), ids.end(), 0);
  grid->GetPointData()->SetGlobalIds(IdsOf(PointIdName, ids));
  grid->GetPointData()->AddArray(
      IdsOf(NodeNumberName, select(file.node_numbers, joining.firsts())));
  AddTexts(FileFieldName, {file.path.native()}, grid->GetFieldData());
  grid->GetFieldData()->AddArray(IdsOf(PointCountFieldName, std::vector{count(ids)}));
  if (file.has_mirrored_parts) AddTexts(MirroredFieldName, {"yes"}, grid->GetFieldData());
  AddTexts(FormatFieldName, {file.format}, grid->GetFieldData());
  AddNames(file, joining, grid);
}

}  // namespace rbfmesh::filters
