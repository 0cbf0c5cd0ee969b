#include "vtkRBFMeshCADReader.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>

#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Job/Job.h"
#include "Formats/cad/cad.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshCADReader);

namespace {

void ShowCad(const formats::CadFile& file, vtkPolyData* output) {
  const Surface& surface = file.surface;
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Vec3& point : surface.points) points->InsertNextPoint(point.data());
  vtkNew<vtkCellArray> cells;
  for (Index s = 0; s < surface.simplices.size(); ++s) {
    cells->InsertNextCell(count(surface.simplices[s]));
    for (const Index point : surface.simplices[s]) cells->InsertCellPoint(point);
  }
  output->SetPoints(points);
  const bool hasFaces = !file.solid_of_face.empty();
  hasFaces ? output->SetPolys(cells) : output->SetLines(cells);
  output->GetCellData()->AddArray(ArrayOf<int>("FaceId", surface.faces));
  if (hasFaces)
    output->GetCellData()->AddArray(
        ArrayOf<int>("SolidId", select(file.solid_of_face, surface.faces)));
}

}  // namespace

vtkRBFMeshCADReader::vtkRBFMeshCADReader() = default;
vtkRBFMeshCADReader::~vtkRBFMeshCADReader() = default;

int vtkRBFMeshCADReader::CanReadFile(const char* name) {
  return name && formats::is_cad_name(name);
}

void vtkRBFMeshCADReader::Execute(Job& job) {
  this->Content.reset();
  auto file = std::make_shared<formats::CadFile>(formats::read_cad(this->RequireFileName()));
  if (RankOf(job.Ranks) == 0) ShowCad(*file, vtkPolyData::SafeDownCast(job.Outputs[0]));
  const std::vector<Index>& solids = file->solid_of_face;
  Json::Value& figures = job.Result.figures["cad"];
  figures["format"] = file->format;
  figures["faces"] = count(solids);
  figures["solids"] = solids.empty() ? 0 : *std::max_element(solids.begin(), solids.end()) + 1;
  figures["millimetres"] = file->millimetres;
  job.Result.status = Outcome::Valid;
  job.Result.message = text("Read from ", file->format, ". Solids: ", figures["solids"].asInt(),
                            ". Faces: ", solids.size(), ". Unit: ", file->millimetres, " mm.");
  this->Content = std::move(file);
}
