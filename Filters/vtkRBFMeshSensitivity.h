/**
 * @class vtkRBFMeshSensitivity
 * @brief Carries a gradient by the points of a mesh (input 0) to its deformed boundary (input 1).
 *
 * It runs vtkRBFMeshAdaptation, and applies the transpose of its derivative. The one output is a
 * vtkPolyData. xml/BoundarySensitivity.xml describes the properties.
 */
#ifndef vtkRBFMeshSensitivity_h
#define vtkRBFMeshSensitivity_h

#include "vtkRBFMeshAdaptation.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshSensitivity : public vtkRBFMeshAdaptation {
 public:
  static vtkRBFMeshSensitivity* New();
  vtkTypeMacro(vtkRBFMeshSensitivity, vtkRBFMeshAdaptation);

  /// A point array of input 0.
  vtkSetStdStringFromCharMacro(VolumeSensitivity);
  vtkGetCharFromStdStringMacro(VolumeSensitivity);

 protected:
  vtkRBFMeshSensitivity();
  ~vtkRBFMeshSensitivity() override = default;

  int GetMeshOutputType(vtkDataObject* mesh) const override;
  void Execute(rbfmesh::filters::Job& job) override;

 private:
  std::string VolumeSensitivity;
};

#endif
