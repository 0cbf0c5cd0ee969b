#include "vtkRBFMeshPatchPreview.h"

#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Files/PatchPicker.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

struct vtkRBFMeshPatchPreview::Cache {
  std::uint64_t Stamp;
  PatchPicker Picker;
  Json::Value Figures;
};

vtkStandardNewMacro(vtkRBFMeshPatchPreview);

vtkRBFMeshPatchPreview::vtkRBFMeshPatchPreview() = default;
vtkRBFMeshPatchPreview::~vtkRBFMeshPatchPreview() = default;

void vtkRBFMeshPatchPreview::Forget() { this->Kept.reset(); }

void vtkRBFMeshPatchPreview::Execute(Job& job) {
  const double angle = FeatureAngleOf(this->FeatureAngle);
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  filters::Origin origin(this, blocks);
  const std::uint64_t stamp = Digest(PatchPicker::Stamp(blocks)).AddReal(angle).Value();
  if (!OnEveryRank(job.Ranks, this->Kept && this->Kept->Stamp == stamp)) {
    this->Forget();
    Cache fresh{stamp, PatchPicker(blocks, job.Ranks), {}};
    fresh.Picker.List(angle, blocks, origin, fresh.Figures);
    this->Kept = std::make_unique<Cache>(std::move(fresh));
  }
  job.Result.figures = this->Kept->Figures;
  job.Result.status = Outcome::Valid;
  if (this->Patches.empty()) return;

  const PickedPatches picked = this->Kept->Picker.Pick(this->Patches, angle, blocks, origin);
  auto* output = vtkPolyData::SafeDownCast(job.Outputs[0]);
  output->CopyStructure(picked.Surface);
  output->GetPointData()->AddArray(ArrayOf("Direction", picked.Own.directions));
}
