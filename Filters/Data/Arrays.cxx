#include "Filters/Data/Arrays.h"

#include <vtkNew.h>
#include <vtkStringArray.h>
#include <vtkVariant.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "Core/support/parallel.h"

namespace rbfmesh::filters {
namespace {

template <class T>
bool ReadVectorsOfType(vtkDataArray* array, Index size, Vec3* vectors) {
  auto* typed = vtkAOSDataArrayTemplate<T>::FastDownCast(array);
  if (!typed || array->GetNumberOfComponents() != 3) return false;
  const T* values = typed->GetPointer(0);
  parallel_for(
      size,
      [&](Index i) {
        vectors[i] =
            Eigen::Matrix<T, 3, 1>::Map(values + std::size_t{3} * i).template cast<double>();
      },
      16384);
  return true;
}

}  // namespace

const unsigned char* GhostMarks(vtkFieldData* data, vtkIdType tuples) {
  auto* marks = vtkAOSDataArrayTemplate<unsigned char>::FastDownCast(
      IfComplete(data->GetAbstractArray(vtkDataSetAttributes::GhostArrayName()), tuples));
  return marks ? marks->GetPointer(0) : nullptr;
}

bool HoldsIntegers(vtkAbstractArray* array) {
  return array->IsA("vtkDataArray") && array->GetDataType() != VTK_FLOAT &&
         array->GetDataType() != VTK_DOUBLE;
}

void ReadVectors(vtkDataArray* array, Index size, Vec3* vectors) {
  if (ReadVectorsOfType<double>(array, size, vectors) ||
      ReadVectorsOfType<float>(array, size, vectors))
    return;
  for (Index i = 0; i < size; ++i) {
    for (int k = 0; k < 3; ++k) {
      vectors[i][k] = k < array->GetNumberOfComponents() ? array->GetComponent(i, k) : 0;
    }
  }
}

std::optional<std::int64_t> ReadInteger(vtkDataArray* array, vtkIdType tuple, int component) {
  const double value = array->GetComponent(tuple, component);
  const int type = array->GetDataType();
  if (value == std::floor(value) && std::abs(value) < (type == VTK_FLOAT ? 0x1p24 : 0x1p53)) {
    return static_cast<std::int64_t>(value);
  }
  if (type == VTK_FLOAT || type == VTK_DOUBLE) return std::nullopt;
  return array->GetVariantValue(tuple * array->GetNumberOfComponents() + component).ToTypeInt64();
}

vtkSmartPointer<vtkDataArray> ArrayOf(const std::string& name, const Points& vectors) {
  auto array = NewArray<double>(name, count(vectors), 3);
  for (Index i = 0; i < count(vectors); ++i) array->SetTypedTuple(i, vectors[i].data());
  return array;
}

vtkSmartPointer<vtkAbstractArray> NewArrayLike(vtkAbstractArray* model, vtkIdType tuples) {
  auto array = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(model->GetDataType()));
  array->SetName(model->GetName());
  array->SetNumberOfComponents(model->GetNumberOfComponents());
  array->CopyComponentNames(model);
  array->SetNumberOfTuples(tuples);
  return array;
}

void AddInRoleOf(vtkAbstractArray* array, vtkDataSetAttributes* to, vtkDataSetAttributes* from,
                 int index) {
  const int role = from->IsArrayAnAttribute(index);
  const int added = to->AddArray(array);
  if (role >= 0) to->SetActiveAttribute(added, role);
}

void CopyPicked(const std::vector<vtkDataSetAttributes*>& sources, const std::vector<Pick>& picks,
                vtkDataSetAttributes* to) {
  if (picks.empty()) return;
  std::vector<Index> needed(sources.size(), 0);
  for (const Pick& pick : picks)
    needed[pick.Source] = std::max(needed[pick.Source], pick.Tuple + 1);
  vtkDataSetAttributes* first = sources[picks[0].Source];
  for (int index = 0; index < first->GetNumberOfArrays(); ++index) {
    vtkAbstractArray* model = first->GetAbstractArray(index);
    std::vector<vtkAbstractArray*> arrays(sources.size(), nullptr);
    bool everywhere = true;
    for (std::size_t s = 0; s < sources.size() && everywhere; ++s) {
      if (needed[s] == 0) continue;
      arrays[s] = IfComplete(
          sources[s] == first ? model : sources[s]->GetAbstractArray(model->GetName()), needed[s]);
      everywhere = arrays[s] && arrays[s]->GetDataType() == model->GetDataType() &&
                   arrays[s]->GetNumberOfComponents() == model->GetNumberOfComponents();
    }
    if (!everywhere) continue;
    const auto copy = NewArrayLike(model, count(picks));
    for (Index i = 0; i < count(picks); ++i)
      copy->SetTuple(i, picks[i].Tuple, arrays[picks[i].Source]);
    AddInRoleOf(copy, to, first, index);
    check_cancelled();
  }
}

bool MakeWayFor(const std::string& name, vtkFieldData* data) {
  int index = -1;
  vtkAbstractArray* array = data->GetAbstractArray(name.c_str(), index);
  if (!array) return false;
  const std::string newName = InputPrefix + name;
  const auto renamed = vtk::TakeSmartPointer(array->NewInstance());
  if (auto* numbers = vtkDataArray::SafeDownCast(renamed)) {
    numbers->ShallowCopy(vtkDataArray::SafeDownCast(array));
  } else {
    renamed->DeepCopy(array);
  }
  renamed->SetName(newName.c_str());
  auto* attributes = vtkDataSetAttributes::SafeDownCast(data);
  const int role = attributes ? attributes->IsArrayAnAttribute(index) : -1;
  data->RemoveArray(index);
  MakeWayFor(newName, data);
  index = data->AddArray(renamed);
  if (role >= 0) attributes->SetActiveAttribute(index, role);
  return true;
}

void AddFieldText(vtkDataObject* output, const char* name, const std::string& value) {
  vtkNew<vtkStringArray> array;
  array->SetName(name);
  array->InsertNextValue(value);
  MakeWayFor(name, output->GetFieldData());
  output->GetFieldData()->AddArray(array);
}

void DropNormals(vtkDataSetAttributes* data) {
  for (int index = data->GetNumberOfArrays() - 1; index >= 0; --index) {
    vtkAbstractArray* array = data->GetAbstractArray(index);
    const bool named = array->GetName() && std::string(array->GetName()) == "Normals" &&
                       array->GetNumberOfComponents() == 3;
    if (named || array == data->GetNormals() || array == data->GetTangents())
      data->RemoveArray(index);
  }
}

}  // namespace rbfmesh::filters
