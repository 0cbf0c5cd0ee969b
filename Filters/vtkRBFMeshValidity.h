/**
 * @class vtkRBFMeshValidity
 * @brief Proves which cells of a mesh are not inverted.
 *
 * Adds the cell arrays `ScaledJacobian` and `Valid` and the field array `InvertedCells`.
 */
#ifndef vtkRBFMeshValidity_h
#define vtkRBFMeshValidity_h

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshValidity : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshValidity* New();
  vtkTypeMacro(vtkRBFMeshValidity, vtkRBFMeshAlgorithm);

 protected:
  vtkRBFMeshValidity() = default;
  ~vtkRBFMeshValidity() override = default;

  void Execute(rbfmesh::filters::Job& job) override;
};

#endif
