#include "Filters/Export/Output.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkStructuredGrid.h>

#include <cmath>
#include <type_traits>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Data/Compatibility.h"
#include "Jobs/report/shown_iterate.h"

namespace rbfmesh::filters {
namespace {

void ReplacePixelsAndVoxels(const CellReader& reader, vtkUnstructuredGrid* grid) {
  const IntegerView stored(CellTypesOf(grid));
  if (reader.Count() == 0 || !(stored.Contains(VTK_PIXEL) || stored.Contains(VTK_VOXEL))) return;
  vtkNew<vtkUnsignedCharArray> types;
  vtkNew<vtkCellArray> cells;
  std::vector<Index> points;
  for (Index cell = 0; cell < reader.Count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    reader.ReadPoints(cell, points);
    types->InsertNextValue(static_cast<unsigned char>(reader.Type(cell)));
    cells->InsertNextCell(count(points));
    for (const Index point : points) cells->InsertCellPoint(point);
  }
  ReplaceCells(grid, types, cells);
}

/// Its points are still to be set.
vtkSmartPointer<vtkDataSet> AsStructuredGrid(vtkDataSet* data) {
  auto grid = vtkSmartPointer<vtkStructuredGrid>::New();
  grid->SetExtent(ExtentOf(data).data());
  grid->GetPointData()->ShallowCopy(data->GetPointData());
  grid->GetCellData()->ShallowCopy(data->GetCellData());
  grid->GetFieldData()->ShallowCopy(data->GetFieldData());
  return grid;
}

bool IsInSeries(const char* name, const std::string& stem) {
  return name != nullptr && jobs::stem_of_numbered(name) == stem;
}

}  // namespace

DataSets ShallowCopies(const Blocks& blocks) {
  DataSets sets;
  for (const Block& block : blocks) {
    sets.push_back(vtk::TakeSmartPointer(block.Data->NewInstance()));
    sets.back()->ShallowCopy(block.Data);
  }
  return sets;
}

int MovableType(vtkDataObject* data) {
  if (IsAMR(data)) return VTK_MULTIBLOCK_DATA_SET;
  return IsStructured(data) ? VTK_STRUCTURED_GRID : data->GetDataObjectType();
}

DataSets MovableCopies(const Blocks& blocks) {
  DataSets sets = ShallowCopies(blocks);
  for (int b = 0; b < blocks.Count(); ++b) {
    if (!sets[b]->IsA("vtkPointSet")) sets[b] = AsStructuredGrid(sets[b]);
    if (auto* grid = vtkUnstructuredGrid::SafeDownCast(sets[b]))
      ReplacePixelsAndVoxels(CellReader(blocks, b), grid);
    DropNormals(sets[b]->GetPointData());
    DropNormals(sets[b]->GetCellData());
  }
  return sets;
}

Output::Output(const Blocks& input, DataSets sets, const Numbering& numbers,
               const Partition& partition)
    : Input(input), Sets(std::move(sets)), Numbers(numbers), Share(partition) {
  for (int b = 0; b < input.Count(); ++b) {
    // A structured grid has no points or cells until its points are set.
    vtkDataSet* data = IsStructured(this->Sets[b]) ? input[b].Data : this->Sets[b].Get();
    this->PointStarts.push_back(this->PointStarts.back() +
                                static_cast<Index>(data->GetNumberOfPoints()));
    this->CellStarts.push_back(this->CellStarts.back() +
                               static_cast<Index>(data->GetNumberOfCells()));
  }
}

void Output::Add(vtkAbstractArray* array, vtkFieldData* to) {
  if (MakeWayFor(array->GetName(), to)) this->Renamed.insert(array->GetName());
  to->AddArray(array);
}

template <class Stored, class T, class Set>
void Output::SpreadOverPoints(const std::string& name, const std::vector<T>& values,
                              const Set& set) {
  std::vector<T> agreed;
  if (this->Share.ranks()) {
    agreed = values;
    this->Share.synchronize(agreed);
    this->Numbers.PointLoans.Lend(agreed,
                                  [&](Index point, const T& value) { agreed[point] = value; });
  }
  const std::vector<T>& source = this->Share.ranks() ? agreed : values;
  constexpr int components = std::is_same_v<T, Vec3> ? 3 : 1;
  for (int b = 0; b < count(this->Sets); ++b) {
    const Index size = this->PointStarts[b + 1] - this->PointStarts[b];
    const Index* points = this->Numbers.MeshPoints.data() + this->PointStarts[b];
    const auto array = NewArray<Stored>(name, size, components);
    Stored* stored = array->GetPointer(0);
    parallel_for(
        size,
        [&](Index i) {
          const auto* value =
              reinterpret_cast<const std::conditional_t<components == 3, double, T>*>(
                  &source[points[i]]);
          for (int k = 0; k < components; ++k)
            stored[std::size_t{components} * i + k] = static_cast<Stored>(value[k]);
        },
        16384);
    set(this->Sets[b], array);
  }
}

void Output::SetPoints(const Points& values, bool singlePrecision) {
  const auto set = [](vtkDataSet* data, vtkDataArray* array) {
    vtkNew<vtkPoints> points;
    points->SetData(array);
    vtkPointSet::SafeDownCast(data)->SetPoints(points);
  };
  if (singlePrecision) return this->SpreadOverPoints<float>("Points", values, set);
  this->SpreadOverPoints<double>("Points", values, set);
}

void Output::AddPointArray(const std::string& name, const Points& values) {
  this->SpreadOverPoints<double>(name, values, [&](vtkDataSet* data, vtkDataArray* array) {
    this->Add(array, data->GetPointData());
  });
}

void Output::AddPointArray(const std::string& name, const std::vector<double>& values) {
  this->SpreadOverPoints<double>(name, values, [&](vtkDataSet* data, vtkDataArray* array) {
    this->Add(array, data->GetPointData());
  });
}

void Output::AddPointArray(const std::string& name, const std::vector<int>& values) {
  this->SpreadOverPoints<int>(name, values, [&](vtkDataSet* data, vtkDataArray* array) {
    this->Add(array, data->GetPointData());
  });
}

template <class T>
void Output::SpreadOverCells(const std::string& name, const std::vector<T>& values,
                             const std::vector<T>& attached, T fill) {
  std::vector<T*> stored;
  for (int b = 0; b < count(this->Sets); ++b) {
    const Index size = this->CellStarts[b + 1] - this->CellStarts[b];
    const auto array = NewArray<T>(name, size);
    stored.push_back(array->GetPointer(0));
    parallel_chunks(size, 65536, [&](Index begin, Index end) {
      std::fill(stored[b] + begin, stored[b] + end, fill);
    });
    this->Add(array, this->Sets[b]->GetCellData());
  }
  int block = 0;
  const auto lower = [&](Index cell, T value) {
    if (cell < this->CellStarts[block] || cell >= this->CellStarts[block + 1])
      block = BlockOf(this->CellStarts, cell);
    T& least = stored[block][cell - this->CellStarts[block]];
    if (std::is_integral_v<T> ? value != fill : !(least <= value)) least = value;
  };
  for (Index cell = 0; cell < count(this->Numbers.Sources); ++cell)
    lower(this->Numbers.Sources[cell], values[cell]);
  this->Numbers.CellLoans.Lend(values, lower);
  for (const auto& [cell, place] : this->Numbers.Attached) {
    if (!attached.empty()) lower(cell, attached[place]);
  }
}

void Output::AddCellArray(const std::string& name, const std::vector<double>& values,
                          const std::vector<double>& attached) {
  this->SpreadOverCells<double>(name, values, attached, std::nan(""));
}

void Output::AddCellArray(const std::string& name, const Flags& values, const Flags& attached) {
  this->SpreadOverCells<unsigned char>(name, values, attached, 1);
}

void Output::AddMarks(const std::string& name, const Flags& cells, const Flags& points) {
  this->SpreadOverCells<unsigned char>(name, cells, {}, 0);
  this->SpreadOverPoints<unsigned char>(name, points, [&](vtkDataSet* data, vtkDataArray* array) {
    this->Add(array, data->GetPointData());
  });
}

void Output::AddFieldArray(vtkAbstractArray* array) { this->Fields.emplace_back(array); }

void Output::MakeWayForSeries(const std::string& stem) {
  for (vtkDataSet* data : this->Sets) {
    for (vtkFieldData* arrays :
         std::initializer_list<vtkFieldData*>{data->GetPointData(), data->GetCellData()}) {
      std::vector<std::string> names;
      for (int index = 0; index < arrays->GetNumberOfArrays(); ++index) {
        if (IsInSeries(arrays->GetArrayName(index), stem))
          names.emplace_back(arrays->GetArrayName(index));
      }
      for (const std::string& name : names) MakeWayFor(name, arrays);
      this->Renamed.insert(names.begin(), names.end());
    }
  }
}

std::string Output::NameCell(Index cell) const {
  const Index source = this->Numbers.Sources[cell];
  const int block = BlockOf(this->CellStarts, source);
  return text("cell ", source - this->CellStarts[block], " of ", this->Input.NameBlock(block));
}

std::set<std::string> Output::Finish(vtkDataObject* output) {
  const bool isTree = !output->IsA("vtkDataSet");
  for (vtkAbstractArray* array : this->Fields) {
    for (int b = 0; isTree && b < count(this->Sets); ++b)
      this->Add(array, this->Sets[b]->GetFieldData());
  }
  this->Input.Assemble(this->Sets, output);
  for (vtkAbstractArray* array : this->Fields) this->Add(array, output->GetFieldData());
  return this->Renamed;
}

}  // namespace rbfmesh::filters
