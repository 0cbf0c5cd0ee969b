#include "vtkRBFMeshMotionAlgorithm.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <array>
#include <set>

#include "Filters/Export/Motion.h"
#include "Filters/Files/SourceCriterion.h"
#include "Filters/Job/Job.h"

using namespace rbfmesh::filters;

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

rbfmesh::AdaptOptions vtkRBFMeshMotionAlgorithm::GetSharedOptions() const {
  constexpr std::size_t megabyte = 1 << 20;
  rbfmesh::AdaptOptions options;
  options.optimization = Choice("Optimization", this->Optimization, rbfmesh::Optimization::Off);
  options.feature_angle = InRange("FeatureAngle", this->FeatureAngle, 0.0, 180.0);
  if (AtLeast("TimeLimit", this->TimeLimit, 0.0) > 0) options.time_limit = this->TimeLimit;
  options.iterate_memory = megabyte * AtLeast("IterateMemory", this->IterateMemory, 0);
  if (AtLeast("DenseSolveMemory", this->DenseSolveMemory, 0) > 0) {
    options.dense_memory = megabyte * this->DenseSolveMemory;
  }
  return options;
}

rbfmesh::Discretization vtkRBFMeshMotionAlgorithm::GetDiscretization(const Blocks& mesh,
                                                                     const Job& job) {
  return {Choice("Criterion", this->Criterion, rbfmesh::Criterion::FiniteVolume),
          SourceCriterion(this, mesh, job.Ranks)};
}

ShowOptions vtkRBFMeshMotionAlgorithm::GetShowOptions() const {
  return {AtLeast("ShowIteration", this->ShowIteration, -1),
          InRange<int>("OutputPointsPrecision", this->OutputPointsPrecision, SINGLE_PRECISION,
                       DEFAULT_PRECISION)};
}
