#include "Filters/Data/CellArrays.h"

#include <algorithm>
#include <cstring>

#include "Filters/Data/Arrays.h"

namespace rbfmesh::filters {
namespace {

template <class T>
const T* PlainValues(vtkDataArray* array) {
  auto* plain = array ? vtkAOSDataArrayTemplate<T>::FastDownCast(array) : nullptr;
  return plain ? plain->GetPointer(0) : nullptr;
}

/// `values`, and then copies of the last up to `size`.
template <class T>
vtkSmartPointer<vtkDataArray> IdsOf(const std::vector<T>& values, vtkIdType size) {
  const auto array = NewArray<vtkIdType>("", size, 1, VTK_ID_TYPE);
  vtkIdType* rest = std::copy(values.begin(), values.end(), array->GetPointer(0));
  if (!values.empty()) std::fill(rest, array->GetPointer(0) + size, values.back());
  return array;
}

}  // namespace

IntegerView::IntegerView(vtkDataArray* array)
    : Values(array),
      Count(array ? array->GetNumberOfTuples() : 0),
      Wide(PlainValues<vtkTypeInt64>(array)),
      Narrow(PlainValues<vtkTypeInt32>(array)),
      Bytes(PlainValues<unsigned char>(array)) {}

vtkIdType IntegerView::Computed(vtkIdType i) const {
  return static_cast<vtkIdType>(ReadInteger(this->Values, i).value_or(-1));
}

bool IntegerView::Contains(vtkIdType value) const {
  if (this->Bytes && value >= 0 && value <= VTK_UNSIGNED_CHAR_MAX)
    return std::memchr(this->Bytes, static_cast<int>(value), this->Count) != nullptr;
  for (vtkIdType i = 0; i < this->Count; ++i) {
    if ((*this)[i] == value) return true;
  }
  return false;
}

CellArrayView::CellArrayView(vtkCellArray* array)
    : Offsets(array ? array->GetOffsetsArray() : nullptr),
      Values(array ? array->GetConnectivityArray() : nullptr) {}

bool ReadLoops(const CellArrayView& cellFaces, const CellArrayView& faces, vtkIdType cell,
               std::vector<std::vector<vtkIdType>>& loops) {
  const auto named = cellFaces.Range(cell);
  if (!named || named->first == named->second) return false;
  loops.clear();
  for (vtkIdType f = named->first; f < named->second; ++f) {
    const auto face = faces.Range(cellFaces.Values[f]);
    if (!face) return false;
    std::vector<vtkIdType>& loop = loops.emplace_back();
    for (vtkIdType k = face->first; k < face->second; ++k) loop.push_back(faces.Values[k]);
  }
  return true;
}

vtkSmartPointer<vtkCellArray> CellArrayOf(const Lists& lists, vtkIdType atLeast) {
  auto array = vtkSmartPointer<vtkCellArray>::New();
  array->SetData(IdsOf(lists.offsets, std::max<vtkIdType>(lists.size(), atLeast) + 1),
                 IdsOf(lists.values, static_cast<vtkIdType>(lists.values.size())));
  return array;
}

}  // namespace rbfmesh::filters
