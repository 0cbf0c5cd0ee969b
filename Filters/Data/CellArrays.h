// Reading and making vtkCellArray, whose arrays may be stored in any way or only computed.
#ifndef RBFMesh_CellArrays_h
#define RBFMesh_CellArrays_h

#include <vtkCellArray.h>
#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <optional>
#include <utility>
#include <vector>

#include "Core/support/types.h"

namespace rbfmesh::filters {

/// The values of an array of integers, which must outlive the view. It is quickest for plain
/// arrays of 8, 32 and 64 bits. Threads may share it.
class IntegerView {
 public:
  /// A null array has no values.
  explicit IntegerView(vtkDataArray* array = nullptr);

  vtkDataArray* Array() const { return this->Values; }
  vtkIdType Size() const { return this->Count; }
  vtkIdType operator[](vtkIdType i) const {
    if (this->Wide) return static_cast<vtkIdType>(this->Wide[i]);
    if (this->Bytes) return this->Bytes[i];
    return this->Narrow ? this->Narrow[i] : this->Computed(i);
  }
  bool Contains(vtkIdType value) const;

 private:
  /// -1 for a value that is no integer.
  vtkIdType Computed(vtkIdType i) const;

  vtkDataArray* Values;
  vtkIdType Count;
  const vtkTypeInt64* Wide;
  const vtkTypeInt32* Narrow;
  const unsigned char* Bytes;
};

/// The lists of a vtkCellArray, whose offsets are not trusted.
struct CellArrayView {
  /// A null array has no lists.
  explicit CellArrayView(vtkCellArray* array);

  /// Where a list begins and ends in Values; nothing if there is no such list, or it lies outside.
  std::optional<std::pair<vtkIdType, vtkIdType>> Range(vtkIdType list) const {
    if (list < 0 || list >= this->Offsets.Size() - 1) return std::nullopt;
    const vtkIdType begin = this->Offsets[list], end = this->Offsets[list + 1];
    if (begin < 0 || end < begin || end > this->Values.Size()) return std::nullopt;
    return std::pair(begin, end);
  }

  IntegerView Offsets;
  IntegerView Values;
};

/// Sets `loops` to those lists of `faces` that list `cell` of `cellFaces` names. False if it names
/// none, or one is missing.
bool ReadLoops(const CellArrayView& cellFaces, const CellArrayView& faces, vtkIdType cell,
               std::vector<std::vector<vtkIdType>>& loops);

/// Empty lists are added, to make `atLeast` of them.
vtkSmartPointer<vtkCellArray> CellArrayOf(const Lists& lists, vtkIdType atLeast = 0);

}  // namespace rbfmesh::filters

#endif
