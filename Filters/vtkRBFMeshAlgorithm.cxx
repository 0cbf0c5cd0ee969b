#include "vtkRBFMeshAlgorithm.h"

#include <vtkDataObjectTypes.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <array>
#include <chrono>
#include <new>
#include <set>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/Compatibility.h"
#include "Filters/Job/Job.h"
#include "Filters/Job/ProgressMonitor.h"
#include "Filters/Job/Ranks.h"
#include "Filters/Job/Threads.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

namespace {

std::optional<Failure> Attempt(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const Cancelled& cancelled) {
    return Failure{true, cancelled.what()};
  } catch (const Error& error) {
    return Failure{false, error.what()};
  } catch (const std::bad_alloc&) {
    return Failure{false, "Memory ran out. Lower Iterate Memory, or run on more machines."};
  } catch (const std::exception& error) {
    return Failure{false, text("An internal fault, worth reporting: ", error.what())};
  } catch (...) {
    return Failure{false, "An internal fault, worth reporting, ended the job."};
  }
}

}  // namespace

vtkRBFMeshAlgorithm::vtkRBFMeshAlgorithm()
    : Controller(vtkMultiProcessController::GetGlobalController()) {
  this->Publish(Report());
}

vtkRBFMeshAlgorithm::~vtkRBFMeshAlgorithm() = default;

int vtkRBFMeshAlgorithm::FillInputPortInformation(int port, vtkInformation* info) {
  // For one that is missing, the executive would log an error at every request.
  if (port > 0) info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), 1);
  // Composite data must arrive whole, not block by block.
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

int vtkRBFMeshAlgorithm::GetMeshOutputType(vtkDataObject* mesh) const {
  return IsAMR(mesh) ? VTK_MULTIBLOCK_DATA_SET : mesh->GetDataObjectType();
}

void vtkRBFMeshAlgorithm::Append(std::vector<std::string>& list,
                                 std::initializer_list<const char*> entries) {
  for (const char* entry : entries) list.emplace_back(entry ? entry : "");
  this->Modified();
}

void vtkRBFMeshAlgorithm::Clear(std::vector<std::string>& list) {
  list.clear();
  this->Modified();
}

void vtkRBFMeshAlgorithm::Stop() {
  this->AbortExecute = 1;
  this->Stopped = true;
}

int vtkRBFMeshAlgorithm::ComputePipelineMTime(vtkInformation* request,
                                              vtkInformationVector** inputs,
                                              vtkInformationVector* outputs, int port,
                                              vtkMTimeType* time) {
  // SetAbortOutput would have the next update run the filter too, but it takes the Status array
  // off.
  if (std::exchange(this->MustRunAgain, false)) this->MTime.Modified();
  return this->Superclass::ComputePipelineMTime(request, inputs, outputs, port, time);
}

int vtkRBFMeshAlgorithm::RequestDataObject(vtkInformation*, vtkInformationVector** inputs,
                                           vtkInformationVector* outputs) {
  // Something has changed. If the update stops upstream, the last verdict must not stand.
  this->Publish(Report());
  const bool hasInput = this->GetNumberOfInputPorts() > 0;
  vtkDataObject* mesh = hasInput ? vtkDataObject::GetData(inputs[0]) : nullptr;
  if (hasInput && !mesh) return 0;
  if (this->GetNumberOfOutputPorts() == 0) return 1;
  const int type = this->GetMeshOutputType(mesh);
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  if (!output || output->GetDataObjectType() != type) {
    const auto made = vtk::TakeSmartPointer(vtkDataObjectTypes::NewDataObject(type));
    outputs->GetInformationObject(0)->Set(vtkDataObject::DATA_OBJECT(), made);
  }
  return 1;
}

int vtkRBFMeshAlgorithm::RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                                            vtkInformationVector* outputs) {
  // The outputs change whenever either input does; by default only the first would count.
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  std::set<double> steps;
  std::set<double> ends;
  const auto collect = [](vtkInformation* info, auto* key, std::set<double>& times) {
    if (info && info->Has(key)) times.insert(info->Get(key), info->Get(key) + info->Length(key));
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
    if (!times.empty()) info->Set(Pipeline::TIME_STEPS(), times.data(), count(times));
    if (ends.empty()) continue;
    const std::array range{*ends.begin(), *ends.rbegin()};
    info->Set(Pipeline::TIME_RANGE(), range.data(), 2);
  }
  return 1;
}

int vtkRBFMeshAlgorithm::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                             vtkInformationVector*) {
  // Every point depends on the whole boundary, however little of a grid is wanted downstream.
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    vtkInformation* info = inputs[port]->GetInformationObject(0);
    if (info && info->Has(Pipeline::WHOLE_EXTENT())) {
      info->Set(Pipeline::UPDATE_EXTENT(), info->Get(Pipeline::WHOLE_EXTENT()), 6);
    }
  }
  return 1;
}

void vtkRBFMeshAlgorithm::ConnectRanks() {
  const bool distributed = this->Controller && this->Controller->GetNumberOfProcesses() > 1;
  vtkMultiProcessController* wanted = distributed ? this->Controller.Get() : nullptr;
  if (wanted == (this->Peers ? this->Peers->GetController() : nullptr)) return;
  this->Forget();
  this->Peers = distributed ? std::make_unique<Ranks>(wanted) : nullptr;
}

void vtkRBFMeshAlgorithm::Run(Job& job) {
  const auto start = std::chrono::steady_clock::now();
  std::optional<Failure> failure = Attempt([&] {
    ProgressMonitor progress(this);
    job.Running = {&progress, ShareOfCores(job.Ranks)};
    if (rbfmesh::jobs::in_range("NumberOfThreads", this->NumberOfThreads, 0) > 0) {
      job.Running.threads = this->NumberOfThreads;
    }
    if (this->SecondInput && job.Inputs.size() > 1 && !job.Inputs[1]) {
      throw InvalidInput(
          text("The input ", this->SecondInput,
               " is not set. Give it in the script, or choose it with Edit > Change Input."));
    }
    execute(job.Running, [&] { this->Execute(job); });
  });
  if (this->Peers) failure = this->Peers->Finish(failure);
  if (failure) {
    // The ranks may have stopped at different steps, so what they keep may not agree.
    if (this->Peers) this->Forget();
    for (vtkDataObject* output : job.Outputs) output->Initialize();
    job.Result = Report();
    job.Result.status = failure->IsCancellation ? Outcome::Cancelled : Outcome::Error;
    job.Result.message = failure->Message;
  }
  job.Result.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int vtkRBFMeshAlgorithm::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  this->ConnectRanks();
  Job job;
  job.Ranks = this->Peers.get();
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    job.Inputs.push_back(vtkDataObject::GetData(inputs[port]));
  }
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    job.Outputs.push_back(vtkDataObject::GetData(outputs, port));
  }
  this->Run(job);

  this->Publish(job.Result);
  if (!job.Outputs.empty()) {
    AddFieldText(job.Outputs[0], "Status", this->Status);
    AddFieldText(job.Outputs[0], "StatusMessage", this->StatusMessage);
  }
  if (RankOf(job.Ranks) == 0 && this->LogsErrors()) {
    if (job.Result.status == Outcome::Error) vtkErrorMacro(<< job.Result.message);
    for (const std::string& warning : job.Result.warnings) vtkWarningMacro(<< warning);
  }
  this->MustRunAgain =
      !std::exchange(this->Stopped, false) && job.Result.status == Outcome::Cancelled;
  // The executive leaves this set, which would cancel every later run too.
  this->AbortExecute = 0;
  // Returning 0 would add a second error, from the executive, that says nothing.
  return 1;
}

void vtkRBFMeshAlgorithm::Publish(const Report& report) {
  this->Status = report.status_name();
  this->StatusMessage = report.message;
  this->ReportText = report.to_json();
}
