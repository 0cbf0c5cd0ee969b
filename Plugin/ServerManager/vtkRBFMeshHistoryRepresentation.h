/**
 * @class vtkRBFMeshHistoryRepresentation
 * @brief A line chart that can draw a history of one row.
 *
 * VTK logs an error for a line of one point, and a mild motion needs no second iteration.
 */
#ifndef vtkRBFMeshHistoryRepresentation_h
#define vtkRBFMeshHistoryRepresentation_h

#include <vtkXYChartRepresentation.h>

#include "RBFMeshServerManagerModule.h"

class RBFMESHSERVERMANAGER_EXPORT vtkRBFMeshHistoryRepresentation
    : public vtkXYChartRepresentation {
 public:
  static vtkRBFMeshHistoryRepresentation* New();
  vtkTypeMacro(vtkRBFMeshHistoryRepresentation, vtkXYChartRepresentation);

 protected:
  vtkRBFMeshHistoryRepresentation() = default;
  ~vtkRBFMeshHistoryRepresentation() override = default;

  vtkSmartPointer<vtkDataObject> TransformInputData(vtkDataObject* data) override;
};

#endif
