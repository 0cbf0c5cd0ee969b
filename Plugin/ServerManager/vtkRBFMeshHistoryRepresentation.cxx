#include "vtkRBFMeshHistoryRepresentation.h"

#include <vtkObjectFactory.h>
#include <vtkTable.h>

vtkStandardNewMacro(vtkRBFMeshHistoryRepresentation);

vtkSmartPointer<vtkDataObject> vtkRBFMeshHistoryRepresentation::TransformInputData(
    vtkDataObject* data) {
  auto* history = vtkTable::SafeDownCast(data);
  if (!history || history->GetNumberOfRows() != 1) return data;
  auto twice = vtkSmartPointer<vtkTable>::New();
  twice->DeepCopy(history);
  twice->InsertNextRow(history->GetRow(0));
  return twice;
}
