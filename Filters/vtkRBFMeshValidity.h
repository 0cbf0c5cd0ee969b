/**
 * @class vtkRBFMeshValidity
 * @brief Proves which cells of a mesh are not inverted, and finds where it overlaps itself.
 *
 * xml/MeshValidity.xml describes its properties and arrays.
 */
#ifndef vtkRBFMeshValidity_h
#define vtkRBFMeshValidity_h

#include "vtkRBFMeshJudgingAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshValidity : public vtkRBFMeshJudgingAlgorithm {
 public:
  static vtkRBFMeshValidity* New();
  vtkTypeMacro(vtkRBFMeshValidity, vtkRBFMeshJudgingAlgorithm);

 protected:
  vtkRBFMeshValidity() = default;
  ~vtkRBFMeshValidity() override = default;

  void Execute(rbfmesh::filters::Job& job) override;
};

#endif
