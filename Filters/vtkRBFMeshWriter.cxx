#include "vtkRBFMeshWriter.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include "Filters/Files/Saving.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

namespace {

bool HasWritten(std::string_view status) {
  return status == "Valid" || status == "Inverted" || status == "Overlapping";
}

}  // namespace

vtkStandardNewMacro(vtkRBFMeshWriter);

vtkRBFMeshWriter::vtkRBFMeshWriter() { this->SetNumberOfOutputPorts(0); }

int vtkRBFMeshWriter::Write() {
  // A series may have stopped upstream.
  this->Steps.clear();
  this->FirstFault.reset();
  this->Modified();
  this->Update();
  return HasWritten(this->GetStatus());
}

int vtkRBFMeshWriter::RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                                          vtkInformationVector* outputs) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  vtkMultiProcessController* ranks = this->GetController();
  vtkInformation* info = inputs[0]->GetInformationObject(0);
  info->Set(Pipeline::UPDATE_PIECE_NUMBER(), ranks ? ranks->GetLocalProcessId() : 0);
  info->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), ranks ? ranks->GetNumberOfProcesses() : 1);
  if (this->WriteTimeSteps && this->Steps.empty() && info->Has(Pipeline::TIME_STEPS())) {
    const double* times = info->Get(Pipeline::TIME_STEPS());
    this->Steps.assign(std::make_reverse_iterator(times + info->Length(Pipeline::TIME_STEPS())),
                       std::make_reverse_iterator(times));
  }
  if (!this->Steps.empty()) info->Set(Pipeline::UPDATE_TIME_STEP(), this->Steps.back());
  return this->Superclass::RequestUpdateExtent(request, inputs, outputs);
}

int vtkRBFMeshWriter::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                  vtkInformationVector* outputs) {
  const int result = this->Superclass::RequestData(request, inputs, outputs);
  if (!this->Steps.empty()) this->Steps.pop_back();
  if (!HasWritten(this->GetStatus())) this->Steps.clear();
  if (this->Steps.empty()) {
    request->Remove(vtkStreamingDemandDrivenPipeline::CONTINUE_EXECUTING());
    this->FirstFault.reset();
  } else {
    request->Set(vtkStreamingDemandDrivenPipeline::CONTINUE_EXECUTING(), 1);
  }
  return result;
}

void vtkRBFMeshWriter::Execute(Job& job) {
  formats::WriteOptions options{{this->Overwrite},
                                this->Format == "Automatic" ? "" : this->Format,
                                formats::parse_real(formats::trim(this->Time))};
  if (!options.time && !formats::trim(this->Time).empty())
    throw InvalidInput(
        text("Time is ", formats::quote(this->Time), ". Give a number, or nothing."));
  if (!this->Steps.empty()) options.time = this->Steps.back();
  const Blocks mesh(job.Inputs[0], "the mesh", job.Ranks);
  Origin origin(this, mesh);
  Report& report = job.Result = SaveMesh(mesh, origin, this->FileName, options, job.Ranks);
  if (report.is_faulty()) {
    if (!this->Steps.empty())
      report.message = text("At time ", this->Steps.back(), ": ", report.message);
    report.warnings.push_back("The file is written, but: " + report.message);
    if (!this->FirstFault) this->FirstFault = std::make_shared<Report>(report);
  }
  // A series is valid only if each step is.
  if (this->FirstFault)
    std::tie(report.status, report.message) =
        std::tie(this->FirstFault->status, this->FirstFault->message);
}
