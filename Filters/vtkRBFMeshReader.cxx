#include "vtkRBFMeshReader.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

#include "Filters/Files/Grid.h"
#include "Filters/Job/Job.h"
#include "Formats/formats.h"
#include "Jobs/file_jobs.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshReader);

vtkRBFMeshReader::vtkRBFMeshReader() { this->SetNumberOfInputPorts(0); }
vtkRBFMeshReader::~vtkRBFMeshReader() = default;

int vtkRBFMeshReader::CanReadFile(const char* name) { return name && formats::format_of(name); }

int vtkRBFMeshReader::GetMeshOutputType(vtkDataObject*) const { return VTK_UNSTRUCTURED_GRID; }

int vtkRBFMeshReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                         vtkInformationVector* outputs) {
  // Every rank must run, to learn how the job has ended.
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

void vtkRBFMeshReader::Execute(Job& job) {
  this->Content.reset();
  if (this->FileName.empty()) throw InvalidInput("No file is named. Set File Name.");
  Report& report = job.Result;
  if (RankOf(job.Ranks) == 0) {
    auto file = std::make_shared<formats::SolverMesh>(formats::read_mesh(this->FileName));
    report_progress("Making the cells", 0.7);
    WriteGrid(*file, vtkUnstructuredGrid::SafeDownCast(job.Outputs[0]));
    report.status = Outcome::Valid;
    report.message =
        text("Read from ", file->format, ". Points: ", file->points().size(),
             ". Cells: ", file->mesh.cell_count(), ". Patches: ", file->patches.size(), '.');
    report.warnings = file->warnings;
    report.figures["file"] = jobs::file_figures(*file);
    this->Content = std::move(file);
  }
  report = FirstReport(job.Ranks, report);
}
