#include "vtkRBFMeshMoveBoundary.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Export/BoundarySurface.h"
#include "Filters/Files/PatchChoice.h"
#include "Formats/io/words.h"
#include "Formats/job/patch_motion.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshMoveBoundary);

vtkRBFMeshMoveBoundary::vtkRBFMeshMoveBoundary() = default;
vtkRBFMeshMoveBoundary::~vtkRBFMeshMoveBoundary() = default;

void vtkRBFMeshMoveBoundary::AddPatch(const char* name) {
  if (name && *name != '\0') this->Patches.emplace_back(name);
  this->Modified();
}

void vtkRBFMeshMoveBoundary::RemoveAllPatches() {
  this->Patches.clear();
  this->Modified();
}

void vtkRBFMeshMoveBoundary::Forget() { this->AtRest = nullptr; }

int vtkRBFMeshMoveBoundary::GetMeshOutputType(vtkDataObject*) const { return VTK_POLY_DATA; }

void vtkRBFMeshMoveBoundary::Execute(Job& job) {
  const double angle = InRange("FeatureAngle", this->FeatureAngle, 0.0, 180.0);
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  Digest request;
  request.AddReal(angle);
  for (const Block& block : blocks) request.Add(block.Data->GetMTime());
  for (const std::string& name : this->Patches) request.AddBytes(name.c_str(), name.size() + 1);
  if (!OnEveryRank(job.Ranks, this->AtRest && this->AtRestHash == request.Value())) {
    this->Forget();
    const ImportedMesh imported = Import(blocks, job.Ranks);
    report_progress("Finding the patches", 0.3);
    const Boundary boundary = find_boundary(imported.Whole, imported.Share);
    filters::Origin origin(this, blocks);
    const Flags chosen =
        ChoosePatches(this->Patches, {blocks, imported.Numbers, imported.Share,
                                      imported.Whole.point_count(), boundary, angle, origin});
    const auto patches = vtkSmartPointer<vtkPolyData>::New();
    this->ChosenPoints = WritePatches(blocks, imported, boundary, chosen, patches);
    if (this->ChosenPoints == 0) {
      throw InvalidInput(text("None of the points of ", formats::quote_all(this->Patches),
                              " is in the input. Give it the whole mesh, as the reader made it."));
    }
    this->AtRest = patches;
    this->AtRestHash = request.Value();
  }

  const formats::PatchMotion motion{Vec3(this->Translate), Vec3(this->Rotate), Vec3(this->Scale),
                                    Vec3(this->Origin)};
  vtkNew<vtkPoints> points;
  points->SetData(
      ArrayOf("Points", motion.apply(Blocks(this->AtRest, "the patches", nullptr).ReadPoints())));
  job.Outputs[0]->ShallowCopy(this->AtRest);
  vtkPolyData::SafeDownCast(job.Outputs[0])->SetPoints(points);

  Report& report = job.Result;
  report.status = Outcome::Valid;
  report.message =
      text("Moved ", formats::quote_all(this->Patches), ". Points: ", this->ChosenPoints, '.');
  report.figures["moved"]["points"] = Json::Int64{this->ChosenPoints};
  for (const std::string& name : this->Patches)
    report.figures["moved"]["patches"].append(formats::printable(name));
}
