#include "vtkRBFMeshPatchPreview.h"

#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Files/PatchPicker.h"
#include "Filters/Files/PatchProbe.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

namespace {

/// For each point of the mesh. It is at rest unless `shown` has the same points.
Points ShownPositions(const PatchSearch& mesh, vtkDataObject* shown) {
  Points positions = mesh.Cells.points;
  if (!shown) return positions;
  const Blocks blocks(shown, "the mesh in the view", mesh.Share.ranks());
  if (blocks.PointCount() != mesh.Input.PointCount()) return positions;
  const Points moved = blocks.ReadPoints();
  for (Index k = 0; k < count(moved); ++k) {
    if (mesh.Numbers.MeshPoints[k] != kNone) positions[mesh.Numbers.MeshPoints[k]] = moved[k];
  }
  return positions;
}

}  // namespace

struct vtkRBFMeshPatchPreview::Cache {
  Cache(std::uint64_t stamp, const Blocks& blocks, double angle, Origin& origin,
        Communicator* ranks)
      : Stamp(stamp), Picker(blocks, angle, ranks) {
    const PatchSearch mesh = this->Picker.Search(blocks, origin);
    const jobs::PatchDescriber describer(mesh.Outside, mesh.Unnamed.areas());
    this->Rows = ListPatches(mesh, describer);
    this->FlatAxis = describer.flat_axis();
  }

  std::uint64_t Stamp;
  PatchPicker Picker;
  std::vector<PatchRow> Rows;
  Index FlatAxis;
};

vtkStandardNewMacro(vtkRBFMeshPatchPreview);

vtkRBFMeshPatchPreview::vtkRBFMeshPatchPreview() { this->SetNumberOfInputPorts(2); }
vtkRBFMeshPatchPreview::~vtkRBFMeshPatchPreview() = default;

void vtkRBFMeshPatchPreview::Forget() { this->Kept.reset(); }

void vtkRBFMeshPatchPreview::Execute(Job& job) {
  const double angle = FeatureAngleOf(this->FeatureAngle);
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  filters::Origin origin(this, blocks);
  const std::uint64_t stamp = Digest(PatchPicker::Stamp(blocks)).AddReal(angle).Value();
  if (!OnEveryRank(job.Ranks, this->Kept && this->Kept->Stamp == stamp)) {
    this->Forget();
    this->Kept = std::make_unique<Cache>(stamp, blocks, angle, origin, job.Ranks);
  }
  Cache& kept = *this->Kept;
  Json::Value& figures = job.Result.figures;
  figures["choices"] = Json::arrayValue;
  for (const PatchRow& row : kept.Rows) {
    Json::Value& choice = figures["choices"].append(Json::objectValue);
    choice["name"] = row.Name;
    choice["description"] = row.Description;
    if (!row.Kind.empty()) choice["kind"] = row.Kind;
  }
  figures["flat_axis"] = kept.FlatAxis;
  figures["mesh"] = kept.Picker.Facts().to_json();
  job.Result.status = Outcome::Valid;

  if (this->Probe[3] <= 0 && this->Patches.empty()) return;
  const PatchSearch mesh = kept.Picker.Search(blocks, origin);
  const Points shown = ShownPositions(mesh, job.Inputs[1]);
  if (this->Probe[3] > 0) {
    figures["picked"] =
        ProbePatches(mesh, kept.Rows, shown, {Vec3(this->Probe), this->Probe[3], kept.FlatAxis});
  }
  if (this->Patches.empty()) return;
  const PickedPatches picked = kept.Picker.Pick(this->Patches, blocks, origin);
  auto* output = vtkPolyData::SafeDownCast(job.Outputs[0]);
  output->CopyStructure(picked.Surface);
  output->GetPointData()->AddArray(ArrayOf("Direction", picked.Own.directions));
  output->GetPointData()->AddArray(ArrayOf("Shown", select(shown, picked.Ids)));
}
