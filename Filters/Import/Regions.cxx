#include "Filters/Import/Regions.h"

#include <vtkCellData.h>

#include <map>
#include <unordered_set>

#include "Core/support/parallel.h"
#include "Filters/Data/Arrays.h"

namespace rbfmesh::filters {
namespace {

bool MarksRegions(vtkCellData* data, vtkDataArray* array, vtkIdType cells) {
  if (!IfComplete(array, cells) || !HoldsIntegers(array) || array->GetNumberOfComponents() != 1)
    return false;
  const std::string name = array->GetName() ? array->GetName() : "";
  if (array == data->GetGlobalIds() || array == data->GetPedigreeIds() || name == "Valid" ||
      name == "vtkOriginalCellIds" || name == "CellIds" ||
      name == vtkDataSetAttributes::GhostArrayName()) {
    return false;
  }
  const auto most = static_cast<std::size_t>(std::max<vtkIdType>(cells / 4, 8));
  std::unordered_set<double> values;
  for (vtkIdType cell = 0; cell < cells && values.size() <= most; ++cell)
    values.insert(array->GetComponent(cell, 0));
  return values.size() <= most;
}

}  // namespace

std::vector<vtkDataArray*> RegionArrays(vtkDataSet* data) {
  std::vector<vtkDataArray*> arrays;
  vtkCellData* all = data->GetCellData();
  for (int index = 0; index < all->GetNumberOfArrays(); ++index) {
    check_cancelled();
    if (MarksRegions(all, all->GetArray(index), data->GetNumberOfCells()))
      arrays.push_back(all->GetArray(index));
  }
  return arrays;
}

std::vector<Index> LabelRegions(const Blocks& blocks) {
  std::vector<Index> labels(blocks.CellCount());
  Index next = 0;
  for (int b = 0; b < blocks.Count(); ++b) {
    const std::vector<vtkDataArray*> arrays = RegionArrays(blocks[b].Data);
    std::map<std::vector<double>, Index> known;
    std::vector<double> marks(arrays.size());
    for (Index cell = 0; cell < blocks[b].Data->GetNumberOfCells(); ++cell) {
      if (cell % 65536 == 0) check_cancelled();
      for (std::size_t k = 0; k < marks.size(); ++k) marks[k] = arrays[k]->GetComponent(cell, 0);
      const auto [entry, isNew] = known.try_emplace(marks, next);
      next += isNew;
      labels[blocks.CellStarts()[b] + cell] = entry->second;
    }
  }
  return labels;
}

}  // namespace rbfmesh::filters
