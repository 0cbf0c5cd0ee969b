#include "vtkRBFMeshMotionAlgorithm.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <array>
#include <set>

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

int vtkRBFMeshMotionAlgorithm::RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                                                  vtkInformationVector* outputs) {
  // The outputs change whenever either input does; by default only the first would count.
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  std::set<double> steps;
  std::set<double> ends;
  const auto collect = [](vtkInformation* info, auto* key, std::set<double>& times) {
    if (info->Has(key)) times.insert(info->Get(key), info->Get(key) + info->Length(key));
  };
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    collect(inputs[port]->GetInformationObject(0), Pipeline::TIME_STEPS(), steps);
    collect(inputs[port]->GetInformationObject(0), Pipeline::TIME_RANGE(), ends);
  }
  ends.insert(steps.begin(), steps.end());
  const std::vector<double> times(steps.begin(), steps.end());
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    vtkInformation* info = outputs->GetInformationObject(port);
    if (port > 0) info->Remove(Pipeline::WHOLE_EXTENT());
    if (!times.empty()) info->Set(Pipeline::TIME_STEPS(), times.data(), rbfmesh::count(times));
    if (ends.empty()) continue;
    const std::array range{*ends.begin(), *ends.rbegin()};
    info->Set(Pipeline::TIME_RANGE(), range.data(), 2);
  }
  return 1;
}

rbfmesh::jobs::Settings vtkRBFMeshMotionAlgorithm::GetSharedSettings() const {
  rbfmesh::jobs::Settings settings;
  settings.set(rbfmesh::jobs::Task::Morph,
               {{"Optimization", this->Optimization},
                {"Criterion", this->Criterion},
                {"FeatureAngle", this->FeatureAngle},
                {"TimeLimit", this->TimeLimit},
                {"IterateMemory", this->IterateMemory},
                {"DenseSolveMemory", this->DenseSolveMemory},
                {"ShowIteration", this->ShowIteration},
                {"OutputPointsPrecision", this->OutputPointsPrecision}});
  return settings;
}
