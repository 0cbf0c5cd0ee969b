/**
 * @class vtkRBFMeshTableBoundary
 * @brief Reads a deformed boundary for its input from a CSV file, as a vtkPolyData of vertices.
 */
#ifndef vtkRBFMeshTableBoundary_h
#define vtkRBFMeshTableBoundary_h

#include <string>

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshTableBoundary : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshTableBoundary* New();
  vtkTypeMacro(vtkRBFMeshTableBoundary, vtkRBFMeshAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

 protected:
  vtkRBFMeshTableBoundary() = default;
  ~vtkRBFMeshTableBoundary() override = default;

  int GetMeshOutputType(vtkDataObject* mesh) const override;
  void Execute(rbfmesh::filters::Job& job) override;

 private:
  std::string FileName;
};

#endif
