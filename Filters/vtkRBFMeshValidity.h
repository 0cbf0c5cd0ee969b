/**
 * @class vtkRBFMeshValidity
 * @brief Proves which cells of a mesh are not inverted, and finds where it overlaps itself.
 *
 * xml/MeshValidity.xml describes its properties and arrays.
 */
#ifndef vtkRBFMeshValidity_h
#define vtkRBFMeshValidity_h

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshValidity : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshValidity* New();
  vtkTypeMacro(vtkRBFMeshValidity, vtkRBFMeshAlgorithm);

  enum Criteria { AUTOMATIC_CRITERION, FINITE_ELEMENT, FINITE_VOLUME };
  vtkSetMacro(Criterion, int);
  vtkGetMacro(Criterion, int);

 protected:
  vtkRBFMeshValidity() = default;
  ~vtkRBFMeshValidity() override = default;

  void Execute(rbfmesh::filters::Job& job) override;

 private:
  int Criterion = AUTOMATIC_CRITERION;
};

#endif
