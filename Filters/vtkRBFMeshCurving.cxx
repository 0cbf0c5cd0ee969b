#include "vtkRBFMeshCurving.h"

#include <vtkObjectFactory.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Export/Motion.h"
#include "Filters/Export/RaisedBlocks.h"
#include "Filters/Import/ImportedMesh.h"
#include "Filters/Import/Target.h"
#include "Filters/Job/Requests.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshCurving);

/// What one run leaves for the next.
struct vtkRBFMeshCurving::Cache {
  std::uint64_t MeshHash = 0;
  ImportedMesh Imported;
  std::uint64_t RequestHash = 0;
  std::optional<CurveResult> Result;
};

namespace {

Json::Value CurvingFigures(const CurveResult& result) {
  Json::Value figures;
  figures["order"] = result.raised.order;
  figures["snap_distance"] = result.snap_distance;
  figures["curved_facets"] = Json::Int64{result.curved_facets};
  figures["boundary_facets"] = Json::Int64{result.boundary_facets};
  figures["distance_before"] = result.deviation.before;
  figures["distance_at_nodes"] = result.deviation.at_nodes;
  figures["distance_between_nodes"] = result.deviation.between_nodes;
  return figures;
}

}  // namespace

vtkRBFMeshCurving::vtkRBFMeshCurving() = default;
vtkRBFMeshCurving::~vtkRBFMeshCurving() = default;

void vtkRBFMeshCurving::Forget() { this->Kept.reset(); }

int vtkRBFMeshCurving::GetMeshOutputType(vtkDataObject* mesh) const {
  return this->Order > 1 && mesh->IsA("vtkDataSet") ? VTK_UNSTRUCTURED_GRID : MovableType(mesh);
}

void vtkRBFMeshCurving::Execute(Job& job) {
  const CurveOptions options{InRange("Order", this->Order, 1, kHighestOrder),
                             UnlessZero(AtLeast("SnapDistance", this->SnapDistance, 0.0)),
                             this->GetSharedOptions()};
  const ShowOptions show = this->GetShowOptions();
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);

  const std::uint64_t meshHash = Fingerprint(blocks);
  const bool sameMesh = OnEveryRank(job.Ranks, this->Kept && this->Kept->MeshHash == meshHash);
  if (!sameMesh) {
    this->Kept.reset();
    this->Kept = std::make_unique<Cache>(Cache{meshHash, Import(blocks, job.Ranks), 0, {}});
  }
  Cache& kept = *this->Kept;
  const ImportedMesh& imported = kept.Imported;
  const Surface target = ReadTarget(Blocks(job.Inputs[1], "the target surface", job.Ranks),
                                    imported.Facts.Dimension, job.Ranks);

  Digest request(HashOf(options.adapt));
  request.Add(this->Order)
      .AddReal(this->SnapDistance)
      .AddValues(target.points)
      .AddValues(target.simplices.values);
  const bool sameRequest =
      OnEveryRank(job.Ranks, kept.Result && kept.RequestHash == request.Value());
  if (!sameRequest) {
    kept.Result.reset();
    kept.Result = curve(imported.Whole, target, options, imported.Share, job.Running);
    kept.RequestHash = request.Value();
  }

  const CurveResult& result = *kept.Result;
  const auto makeBlocks = [&](const Iterate&) {
    const std::vector<Element::Pointer>& elements = imported.Whole.elements;
    const bool linear =
        std::all_of(elements.begin(), elements.end(), [](const auto& e) { return e->is_linear(); });
    return this->Order == 1 && OnEveryRank(job.Ranks, linear)
               ? Rebuilt{MovableCopies(blocks), imported.Numbers}
               : RaisedBlocks(blocks, imported.Numbers, result.raised);
  };
  ShowMotion(blocks,
             {*result.adapter,
              result.adapted,
              makeBlocks,
              {ArrayOf<double>("DistanceAtNodes", {result.deviation.at_nodes}),
               ArrayOf<double>("DistanceBetweenNodes", {result.deviation.between_nodes})}},
             show, job);
  job.Result.Figures["mesh"] = imported.Facts.ToJson();
  job.Result.Figures["curving"] = CurvingFigures(result);
  job.Result.Figures["reused"] = ReuseName(sameMesh, sameRequest);
}
