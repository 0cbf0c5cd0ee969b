/**
 * @class vtkRBFMeshJudgingAlgorithm
 * @brief What the filters that judge a mesh as its solver does share.
 */
#ifndef vtkRBFMeshJudgingAlgorithm_h
#define vtkRBFMeshJudgingAlgorithm_h

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshJudgingAlgorithm : public vtkRBFMeshAlgorithm {
 public:
  vtkTypeMacro(vtkRBFMeshJudgingAlgorithm, vtkRBFMeshAlgorithm);

  enum Criteria { AUTOMATIC_CRITERION, FINITE_ELEMENT, FINITE_VOLUME };
  vtkSetMacro(Criterion, int);
  vtkGetMacro(Criterion, int);

  /// 0 for those of the solver's case, or else the usual ones.
  vtkSetMacro(MaxNonOrthogonality, double);
  vtkGetMacro(MaxNonOrthogonality, double);
  vtkSetMacro(MaxSkewness, double);
  vtkGetMacro(MaxSkewness, double);
  vtkSetMacro(MinScaledJacobian, double);
  vtkGetMacro(MinScaledJacobian, double);

 protected:
  vtkRBFMeshJudgingAlgorithm() = default;
  ~vtkRBFMeshJudgingAlgorithm() override = default;

  /// Throws InvalidInput for a property that is out of range.
  rbfmesh::jobs::Settings GetCheckSettings() const;

 private:
  int Criterion = AUTOMATIC_CRITERION;
  double MaxNonOrthogonality = 0;
  double MaxSkewness = 0;
  double MinScaledJacobian = 0;
};

#endif
