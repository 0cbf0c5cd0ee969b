#include "Filters/Export/NodeValues.h"

#include <vtkVariant.h>

#include "Core/support/parallel.h"
#include "Filters/Data/Arrays.h"

namespace rbfmesh::filters {
namespace {

bool HoldsIds(vtkPointData* data, vtkAbstractArray* array) {
  const std::string name = array->GetName() ? array->GetName() : "";
  return array == data->GetGlobalIds() || array == data->GetPedigreeIds() ||
         name == "vtkOriginalPointIds" || name == "PointIds";
}

void SetNode(vtkDataArray* from, const NodeRecipes& recipes, Index node, Index tuple,
             vtkDataArray* to) {
  const Span<Index> parents = recipes.Parents[node];
  if (HoldsIntegers(from)) {
    const auto lower = [&](Index a, Index b) {
      return from->GetComponent(a, 0) < from->GetComponent(b, 0);
    };
    to->SetTuple(tuple, *std::min_element(parents.begin(), parents.end(), lower), from);
    return;
  }
  const double* weights = recipes.Weights.data() + recipes.Parents.offsets[node];
  for (int k = 0; k < from->GetNumberOfComponents(); ++k) {
    // As differences, so that a value that all parents share comes through exactly.
    const double first = from->GetComponent(parents[0], k);
    double sum = 0;
    for (std::size_t j = 1; j < parents.size(); ++j)
      sum += weights[j] * (from->GetComponent(parents[j], k) - first);
    to->SetComponent(tuple, k, first + sum);
  }
}

}  // namespace

void ExtendArrays(vtkPointData* from, Index points, const NodeRecipes& recipes, vtkPointData* to) {
  for (int index = 0; index < from->GetNumberOfArrays(); ++index) {
    vtkAbstractArray* old = IfComplete(from->GetAbstractArray(index), points);
    if (!old) continue;
    const auto array = NewArrayLike(old, points + recipes.Parents.size());
    array->InsertTuples(0, points, 0, old);
    auto* numbers = vtkDataArray::SafeDownCast(array);
    const bool ids = HoldsIds(from, old);
    for (Index node = 0; node < recipes.Parents.size(); ++node) {
      if (node % 65536 == 0) check_cancelled();
      if (!numbers) {
        array->SetTuple(points + node, recipes.Parents[node][0], old);
      } else if (ids) {
        for (int k = 0; k < old->GetNumberOfComponents(); ++k) {
          array->SetVariantValue(vtkIdType{points + node} * old->GetNumberOfComponents() + k,
                                 vtkVariant(-1));
        }
      } else {
        SetNode(vtkDataArray::SafeDownCast(old), recipes, node, points + node, numbers);
      }
    }
    AddInRoleOf(array, to, from, index);
  }
}

}  // namespace rbfmesh::filters
