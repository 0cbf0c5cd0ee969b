#include "Filters/Import/ConvexSets.h"

#include <vtkCellType.h>

#include "Core/support/parallel.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Data/Compatibility.h"
#include "Formats/mesh/point_locator.h"

namespace rbfmesh::filters {
namespace {

bool HasConvexSets(const Block& block) {
  auto* grid = vtkUnstructuredGrid::SafeDownCast(block.Data);
  return grid && IntegerView(CellTypesOf(grid)).Contains(VTK_CONVEX_POINT_SET);
}

}  // namespace

ConvexSets::ConvexSets(const Blocks& blocks, const Points& points) {
  if (std::none_of(blocks.begin(), blocks.end(), HasConvexSets)) return;
  this->Places = formats::first_at_same_place(points);
  std::vector<Index> nodes;
  for (int b = 0; b < blocks.Count(); ++b) {
    const CellReader reader(blocks, b);
    for (Index cell = 0; cell < reader.Count(); ++cell) {
      if (cell % 65536 == 0) check_cancelled();
      reader.ReadPoints(cell, nodes);
      if (DimensionOfType(reader.Type(cell)) != 3) nodes.clear();
      for (Index& node : nodes) node = this->Places[blocks.PointStarts()[b] + node];
      this->Cells.push_back(nodes);
    }
  }
  this->Finder.emplace(points, this->Cells);
}

Lists ConvexSets::FacesOf(Index cell, Index firstPoint, const std::vector<Index>& nodes) const {
  Lists faces = this->Finder->faces_of(cell);
  for (Index& point : faces.values) {
    point = *std::find_if(nodes.begin(), nodes.end(),
                          [&](Index node) { return this->Places[firstPoint + node] == point; });
  }
  return faces;
}

}  // namespace rbfmesh::filters
