#include "vtkRBFMeshMotionAlgorithm.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>

#include <array>

#include "Jobs/settings.h"

vtkRBFMeshMotionAlgorithm::vtkRBFMeshMotionAlgorithm() {
  this->SetNumberOfInputPorts(2);
  this->SetNumberOfOutputPorts(3);
}

int vtkRBFMeshMotionAlgorithm::FillOutputPortInformation(int port, vtkInformation* info) {
  constexpr std::array types{"vtkDataObject", "vtkTable", "vtkPolyData"};
  info->Set(vtkDataObject::DATA_TYPE_NAME(), types.at(port));
  return 1;
}

rbfmesh::jobs::Settings vtkRBFMeshMotionAlgorithm::GetSharedSettings() const {
  rbfmesh::jobs::Settings settings = this->GetCheckSettings();
  settings.set(rbfmesh::jobs::Task::Morph,
               {{"Optimization", this->Optimization},
                {"FeatureAngle", this->FeatureAngle},
                {"TimeLimit", this->TimeLimit},
                {"IterateMemory", this->IterateMemory},
                {"DenseSolveMemory", this->DenseSolveMemory},
                {"ShowIteration", this->ShowIteration},
                {"OutputPointsPrecision", this->OutputPointsPrecision}});
  return settings;
}
