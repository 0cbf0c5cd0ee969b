#include "vtkRBFMeshWriter.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include "Filters/Files/Saving.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshWriter);

vtkRBFMeshWriter::vtkRBFMeshWriter() { this->SetNumberOfOutputPorts(0); }

int vtkRBFMeshWriter::Write() {
  this->Modified();
  this->Update();
  const std::string status = this->GetStatus();
  return status == "Valid" || status == "Inverted" || status == "Overlapping";
}

int vtkRBFMeshWriter::RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                                          vtkInformationVector* outputs) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  vtkMultiProcessController* ranks = this->GetController();
  vtkInformation* info = inputs[0]->GetInformationObject(0);
  info->Set(Pipeline::UPDATE_PIECE_NUMBER(), ranks ? ranks->GetLocalProcessId() : 0);
  info->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), ranks ? ranks->GetNumberOfProcesses() : 1);
  return this->Superclass::RequestUpdateExtent(request, inputs, outputs);
}

void vtkRBFMeshWriter::Execute(Job& job) {
  const Blocks mesh(job.Inputs[0], "the mesh", job.Ranks);
  Origin origin(this, mesh);
  job.Result = SaveMesh(mesh, origin, this->FileName, job.Ranks);
  if (job.Result.is_faulty())
    job.Result.warnings.push_back("The file is written, but: " + job.Result.message);
}
