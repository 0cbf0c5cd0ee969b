// Reading, copying and adding VTK arrays.
#ifndef RBFMesh_Arrays_h
#define RBFMesh_Arrays_h

#include <vtkAOSDataArrayTemplate.h>
#include <vtkDataObject.h>
#include <vtkDataSetAttributes.h>
#include <vtkFieldData.h>
#include <vtkSmartPointer.h>

#include <optional>
#include <string>

#include "Core/support/memory.h"
#include "Core/support/types.h"

namespace rbfmesh::filters {

/// `array` if it has at least `tuples` tuples, else null.
template <class Array>
Array* IfComplete(Array* array, vtkIdType tuples) {
  return array && array->GetNumberOfTuples() >= tuples ? array : nullptr;
}

/// The ghost marks of `tuples` points or cells, or null.
const unsigned char* GhostMarks(vtkFieldData* data, vtkIdType tuples);

bool HoldsIntegers(vtkAbstractArray* array);

/// Reads `size` tuples of two or three components.
void ReadVectors(vtkDataArray* array, Index size, Vec3* vectors);

/// One value as an integer, with all 64 bits. Nothing if it is not a whole number, or is so large
/// that its floating-point type could not tell it from the next.
std::optional<std::int64_t> ReadInteger(vtkDataArray* array, vtkIdType tuple, int component = 0);

/// An array whose values are not set yet.
template <class T>
vtkSmartPointer<vtkAOSDataArrayTemplate<T>> NewArray(const std::string& name, vtkIdType tuples,
                                                     int components = 1,
                                                     int type = vtkTypeTraits<T>::VTK_TYPE_ID) {
  // VTK's named classes, such as vtkDoubleArray, are what other filters cast to.
  auto array = vtk::TakeSmartPointer(
      static_cast<vtkAOSDataArrayTemplate<T>*>(vtkDataArray::CreateDataArray(type)));
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  if (!array->SetNumberOfValues(tuples * components)) throw std::bad_alloc();
  prefer_huge_pages_if_mapped(array->GetPointer(0), sizeof(T) * tuples * components);
  return array;
}

template <class T>
vtkSmartPointer<vtkAOSDataArrayTemplate<T>> ArrayOf(const std::string& name,
                                                    const std::vector<T>& values,
                                                    int type = vtkTypeTraits<T>::VTK_TYPE_ID) {
  auto array = NewArray<T>(name, count(values), 1, type);
  std::copy(values.begin(), values.end(), array->GetPointer(0));
  return array;
}

vtkSmartPointer<vtkDataArray> ArrayOf(const std::string& name, const Points& vectors);

/// An array with the type, name and components of `model`, whose values are not set yet.
vtkSmartPointer<vtkAbstractArray> NewArrayLike(vtkAbstractArray* model, vtkIdType tuples);

/// Adds `array` to `to` in the role, such as active scalars or global ids, that array `index` has
/// in `from`.
void AddInRoleOf(vtkAbstractArray* array, vtkDataSetAttributes* to, vtkDataSetAttributes* from,
                 int index);

/// A point or cell of one of several data sets.
struct Pick {
  int Source;
  Index Tuple;
};

/// Gives `to` the picked tuples of each array that all the picked sources have.
void CopyPicked(const std::vector<vtkDataSetAttributes*>& sources, const std::vector<Pick>& picks,
                vtkDataSetAttributes* to);

/// What is put before the name of an input array to make way for one of ours.
constexpr const char* InputPrefix = "Input_";

/// Renames the array called `name`, if there is one, without touching the array object itself.
bool MakeWayFor(const std::string& name, vtkFieldData* data);

/// Adds a field array of one string, and makes way for it.
void AddFieldText(vtkDataObject* output, const char* name, const std::string& value);

/// Whether a property that chooses an array has none.
inline bool IsNoArray(const std::string& name) { return name.empty() || name == "None"; }

/// Removes the normals and tangents, which a motion makes wrong.
void DropNormals(vtkDataSetAttributes* data);

}  // namespace rbfmesh::filters

#endif
