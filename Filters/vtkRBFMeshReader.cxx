#include "vtkRBFMeshReader.h"

#include <vtkObjectFactory.h>

#include "Filters/Files/Grid.h"
#include "Filters/Job/Job.h"
#include "Formats/formats.h"
#include "Jobs/file_jobs.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshReader);

vtkRBFMeshReader::vtkRBFMeshReader() = default;
vtkRBFMeshReader::~vtkRBFMeshReader() = default;

int vtkRBFMeshReader::CanReadFile(const char* name) { return name && formats::format_of(name); }

int vtkRBFMeshReader::GetMeshOutputType(vtkDataObject*) const { return VTK_UNSTRUCTURED_GRID; }

void vtkRBFMeshReader::Execute(Job& job) {
  this->Content.reset();
  const std::string& name = this->RequireFileName();
  Report& report = job.Result;
  if (RankOf(job.Ranks) == 0) {
    auto file = std::make_shared<formats::SolverMesh>(formats::read_mesh(name));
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
