#include "Filters/Import/Regions.h"

#include <vtkCellData.h>

#include <map>
#include <unordered_set>

#include "Core/support/parallel.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {
namespace {

bool MarksRegions(vtkCellData* data, vtkDataArray* array, vtkIdType cells) {
  if (!IfComplete(array, cells) || !HoldsIntegers(array) || array->GetNumberOfComponents() != 1)
    return false;
  const std::string name = array->GetName() ? array->GetName() : "";
  if (array == data->GetGlobalIds() || array == data->GetPedigreeIds() || name == "Valid" ||
      name == "Overlapping" || name == "vtkOriginalCellIds" || name == "CellIds" ||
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

std::vector<Index> NameRegions(const Blocks& blocks, Communicator* ranks) {
  std::set<std::string> names;
  for (const Block& block : blocks) {
    for (vtkDataArray* array : RegionArrays(block.Data))
      names.insert(array->GetName() ? array->GetName() : "");
  }
  names.erase("vtkProcessId");
  names = AllTexts(ranks, names);
  std::vector<Index> labels(blocks.CellCount());
  for (int b = 0; b < blocks.Count(); ++b) {
    vtkDataSet* data = blocks[b].Data;
    std::vector<vtkDataArray*> arrays;
    for (const std::string& name : names) {
      if (vtkDataArray* array =
              IfComplete(data->GetCellData()->GetArray(name.c_str()), data->GetNumberOfCells()))
        arrays.push_back(array);
    }
    const bool isPiece = blocks.Input()->IsA("vtkPartitionedDataSet");
    const std::string name = blocks[b].Name.empty() && !isPiece ? blocks[b].Path : blocks[b].Name;
    const Digest ofBlock = Digest().AddBytes(name.data(), name.size());
    for (Index cell = 0; cell < data->GetNumberOfCells(); ++cell) {
      if (cell % 65536 == 0) check_cancelled();
      Digest digest = ofBlock;
      for (vtkDataArray* array : arrays) digest.AddReal(array->GetComponent(cell, 0));
      labels[blocks.CellStarts()[b] + cell] = static_cast<Index>(digest.Value() >> 33U);
    }
  }
  return labels;
}

}  // namespace rbfmesh::filters
