#include "Filters/Data/Blocks.h"

#include <vtkCompositeDataIterator.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkPointData.h>
#include <vtkPointSet.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <limits>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/Compatibility.h"

namespace rbfmesh::filters {
namespace {

bool IsEmpty(vtkDataSet* data) {
  return data->GetNumberOfPoints() == 0 && data->GetNumberOfCells() == 0;
}

vtkDataArray* CoordinatesOf(vtkDataSet* data) {
  auto* set = vtkPointSet::SafeDownCast(data);
  return set && set->GetPoints() ? set->GetPoints()->GetData() : nullptr;
}

vtkSmartPointer<vtkDataObject> AsMultiBlock(vtkDataObject* data) {
  auto tree = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  tree->GetFieldData()->ShallowCopy(data->GetFieldData());
  const std::vector<std::vector<vtkDataSet*>> levels = GridsByLevel(data);
  for (unsigned int level = 0; level < levels.size(); ++level) {
    vtkNew<vtkMultiBlockDataSet> grids;
    for (unsigned int k = 0; k < levels[level].size(); ++k) grids->SetBlock(k, levels[level][k]);
    tree->SetBlock(level, grids);
    tree->GetMetaData(level)->Set(vtkCompositeDataSet::NAME(), text("Level ", level));
  }
  return tree;
}

const char* Remedy(vtkDataObject* input, const std::string& role) {
  if (input->IsA("vtkHyperTreeGrid"))
    return "Apply Hyper Tree Grid To Unstructured Grid to it first.";
  if (input->IsA("vtkTable") && role == "the deformed boundary")
    return "Apply Table To Points to it first.";
  return "Choose an input that has points and cells.";
}

}  // namespace

std::string FieldText(const Blocks& blocks, const char* name) {
  std::vector<vtkDataObject*> holders{blocks.Input()};
  for (const Block& block : blocks) holders.push_back(block.Data);
  for (vtkDataObject* data : holders) {
    vtkFieldData* fields = data ? data->GetFieldData() : nullptr;
    auto* texts = vtkStringArray::SafeDownCast(fields ? fields->GetAbstractArray(name) : nullptr);
    if (IfComplete(texts, 1)) return texts->GetValue(0);
  }
  return "";
}

int BlockOf(const std::vector<Index>& starts, Index number) {
  return static_cast<int>(std::upper_bound(starts.begin(), starts.end(), number) - starts.begin()) -
         1;
}

bool IsStructured(vtkDataObject* data) {
  return data->IsA("vtkImageData") || data->IsA("vtkRectilinearGrid") ||
         data->IsA("vtkStructuredGrid");
}

Blocks::Blocks(vtkDataObject* input, std::string role, const Communicator* ranks)
    : Root(input),
      RoleName(std::move(role)),
      RankName(ranks ? text(" on rank ", ranks->rank()) : "") {
  if (IsAMR(input)) this->Root = AsMultiBlock(input);
  if (input && !this->Root->IsA("vtkDataSet") && !this->Root->IsA("vtkDataObjectTree"))
    throw InvalidInput(text("A ", input->GetClassName(), " cannot serve as ", this->RoleName, ". ",
                            Remedy(input, this->RoleName)));
  this->Collect(this->Root, "", "");
}

void Blocks::Collect(vtkDataObject* node, const std::string& name, const std::string& path) {
  const auto descend = [&](auto* tree, unsigned int index, vtkDataObject* child) {
    const char* own = tree->HasMetaData(index)
                          ? tree->GetMetaData(index)->Get(vtkCompositeDataSet::NAME())
                          : nullptr;
    this->Collect(child, own ? own : name, text(path, path.empty() ? "" : "/", index));
  };
  if (auto* blocks = vtkMultiBlockDataSet::SafeDownCast(node)) {
    for (unsigned int i = 0; i < blocks->GetNumberOfBlocks(); ++i)
      descend(blocks, i, blocks->GetBlock(i));
  } else if (auto* sets = vtkPartitionedDataSetCollection::SafeDownCast(node)) {
    for (unsigned int i = 0; i < sets->GetNumberOfPartitionedDataSets(); ++i) {
      descend(sets, i, sets->GetPartitionedDataSet(i));
    }
  } else if (auto* parts = vtkPartitionedDataSet::SafeDownCast(node)) {
    for (unsigned int i = 0; i < parts->GetNumberOfPartitions(); ++i) {
      this->Collect(parts->GetPartitionAsDataObject(i), name,
                    text(path, path.empty() ? "" : "/", i));
    }
  } else if (auto* data = vtkDataSet::SafeDownCast(node); data && !IsEmpty(data)) {
    const vtkIdType points = this->PointCount() + data->GetNumberOfPoints();
    const vtkIdType cells = this->CellCount() + data->GetNumberOfCells();
    if (std::max(points, cells) > std::numeric_limits<Index>::max() / 2) {
      throw TooLarge(text("One process holds over a billion points or cells of ", this->RoleName,
                          ". Spread it over more MPI ranks."));
    }
    this->Items.push_back({data, name, path});
    this->FirstPoints.push_back(static_cast<Index>(points));
    this->FirstCells.push_back(static_cast<Index>(cells));
  }
}

std::string Blocks::NameBlock(int block) const {
  const Block& item = this->Items[block];
  const std::string label = item.Name.empty() ? item.Path : text('\'', item.Name, '\'');
  return text(label.empty() ? "" : text("block ", label, " of "), this->RoleName, this->RankName);
}

std::string Blocks::NamePoint(Index point) const {
  const int block = BlockOf(this->FirstPoints, point);
  return text("point ", point - this->FirstPoints[block], " of ", this->NameBlock(block));
}

std::string Blocks::NameCell(Index cell) const {
  const int block = BlockOf(this->FirstCells, cell);
  return text("cell ", cell - this->FirstCells[block], " of ", this->NameBlock(block));
}

Points Blocks::ReadPoints() const {
  Points points(this->PointCount());
  for (int b = 0; b < this->Count(); ++b) {
    vtkDataSet* data = this->Items[b].Data;
    Vec3* first = points.data() + this->FirstPoints[b];
    const Index size = this->FirstPoints[b + 1] - this->FirstPoints[b];
    if (vtkDataArray* coordinates = CoordinatesOf(data)) {
      ReadVectors(coordinates, size, first);
      continue;
    }
    for (Index i = 0; i < size; ++i) {
      if (i % 65536 == 0) check_cancelled();
      data->GetPoint(i, first[i].data());
    }
  }
  const auto bad =
      std::find_if(points.begin(), points.end(), [](const Vec3& p) { return !p.allFinite(); });
  if (bad != points.end()) {
    throw InvalidInput(text("The position of ",
                            this->NamePoint(static_cast<Index>(bad - points.begin())),
                            " is not finite: ", place(*bad), ". Repair or remove that point."));
  }
  return points;
}

Points Blocks::ReadPointVectors(const std::string& name, const char* property) const {
  Points all(this->PointCount());
  for (int b = 0; b < this->Count(); ++b) {
    const Index first = this->FirstPoints[b], size = this->FirstPoints[b + 1] - first;
    if (size == 0) continue;
    vtkDataArray* array =
        IfComplete(this->Items[b].Data->GetPointData()->GetArray(name.c_str()), size);
    if (!array || array->GetNumberOfComponents() < 2 || array->GetNumberOfComponents() > 3) {
      throw InvalidInput(text("There is no point array '", name, "' of two or three components in ",
                              this->NameBlock(b), ". Choose another ", property, '.'));
    }
    ReadVectors(array, size, &all[first]);
  }
  for (Index k = 0; k < count(all); ++k) {
    if (all[k].allFinite()) continue;
    throw InvalidInput(text("The array '", name, "' is not finite at ", this->NamePoint(k),
                            ". Repair it, or choose another ", property, '.'));
  }
  return all;
}

int Blocks::CountSinglePrecision() const {
  return static_cast<int>(std::count_if(this->begin(), this->end(), [](const Block& block) {
    vtkDataArray* coordinates = CoordinatesOf(block.Data);
    return coordinates && coordinates->GetDataType() == VTK_FLOAT;
  }));
}

int Blocks::Counterpart(const Block& other) const {
  std::vector<int> namesakes;
  for (int b = 0; b < this->Count(); ++b) {
    if (this->Items[b].Name != other.Name) continue;
    if (this->Items[b].Path == other.Path) return b;
    if (!other.Name.empty()) namesakes.push_back(b);
  }
  return namesakes.size() == 1 ? namesakes[0] : kNone;
}

void Blocks::Assemble(const std::vector<vtkSmartPointer<vtkDataSet>>& replacements,
                      vtkDataObject* output) const {
  auto* tree = vtkCompositeDataSet::SafeDownCast(this->Root);
  if (!tree) {
    if (!replacements.empty()) output->ShallowCopy(replacements[0]);
    return;
  }
  auto* copy = vtkCompositeDataSet::SafeDownCast(output);
  copy->CopyStructure(tree);
  copy->GetFieldData()->ShallowCopy(tree->GetFieldData());
  int next = 0;
  const auto leaves = vtk::TakeSmartPointer(tree->NewIterator());
  for (leaves->InitTraversal(); !leaves->IsDoneWithTraversal(); leaves->GoToNextItem()) {
    vtkDataObject* leaf = leaves->GetCurrentDataObject();
    if (next < this->Count() && leaf == this->Items[next].Data) {
      copy->SetDataSet(leaves, replacements[next++]);
      continue;
    }
    const auto same = vtk::TakeSmartPointer(leaf->NewInstance());
    same->ShallowCopy(leaf);
    copy->SetDataSet(leaves, same);
  }
}

}  // namespace rbfmesh::filters
