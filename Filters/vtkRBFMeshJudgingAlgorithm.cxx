#include "vtkRBFMeshJudgingAlgorithm.h"

#include "Jobs/settings.h"

rbfmesh::jobs::Settings vtkRBFMeshJudgingAlgorithm::GetCheckSettings() const {
  rbfmesh::jobs::Settings settings;
  settings.set(rbfmesh::jobs::Task::Check, {{"Criterion", this->Criterion},
                                            {"MaxNonOrthogonality", this->MaxNonOrthogonality},
                                            {"MaxSkewness", this->MaxSkewness},
                                            {"MinScaledJacobian", this->MinScaledJacobian}});
  return settings;
}
