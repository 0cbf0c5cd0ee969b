#include "vtkRBFMeshCurving.h"

#include <vtkObjectFactory.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Export/Motion.h"
#include "Filters/Export/RaisedBlocks.h"
#include "Filters/Files/Conditions.h"
#include "Filters/Files/SourceCriterion.h"
#include "Filters/Import/ImportedMesh.h"
#include "Filters/Import/Regions.h"
#include "Filters/Import/Target.h"
#include "Filters/Job/Requests.h"
#include "Jobs/report/shown_iterate.h"
#include "Jobs/report/unnamed_patches.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshCurving);

/// What one run leaves for the next.
struct vtkRBFMeshCurving::Cache {
  std::uint64_t MeshHash = 0;
  ImportedMesh Imported;
  std::uint64_t RequestHash = 0;
  std::optional<CurveResult> Result;
  BoundaryConditions FromFile{}, Conditions{};
  std::vector<std::string> FileWarnings{};
};

vtkRBFMeshCurving::vtkRBFMeshCurving() { this->SecondInput = "Target Surface"; }
vtkRBFMeshCurving::~vtkRBFMeshCurving() = default;

void vtkRBFMeshCurving::Forget() { this->Kept.reset(); }

int vtkRBFMeshCurving::GetMeshOutputType(vtkDataObject* mesh) const {
  return this->Order > 1 && mesh->IsA("vtkDataSet") ? VTK_UNSTRUCTURED_GRID : MovableType(mesh);
}

void vtkRBFMeshCurving::Execute(Job& job) {
  jobs::Settings settings = this->GetSharedSettings();
  settings.set(jobs::Task::Curve, {{"Order", this->Order},
                                   {"SnapDistance", this->SnapDistance},
                                   {"TargetScale", this->TargetScale},
                                   {"CellTypes", this->CellTypes},
                                   {"FitInterfaces", this->FitInterfaces}});
  CurveOptions& options = settings.options;
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);

  options.discretization.of_source = SourceCriterion(this, blocks, job.Ranks);
  const std::vector<Index> regions =
      this->FitInterfaces ? NameRegions(blocks, job.Ranks) : std::vector<Index>();
  const std::uint64_t meshHash = HashOf(Fingerprint(blocks), regions, options.discretization);
  const bool sameMesh = OnEveryRank(job.Ranks, this->Kept && this->Kept->MeshHash == meshHash);
  if (!sameMesh) {
    this->Kept.reset();
    this->Kept =
        std::make_unique<Cache>(Cache{meshHash, Import(blocks, job.Ranks, regions), 0, {}});
  }
  Cache& kept = *this->Kept;
  const ImportedMesh& imported = kept.Imported;
  job.Result.warn(imported.Warnings);
  Digest request(HashOf(options.adapt));
  const Surface target = ReadShape(this, 1, Blocks(job.Inputs[1], "the target surface", job.Ranks),
                                   imported.Facts.dimension, job, request);
  request.Add(this->Order)
      .Add(this->CellTypes)
      .AddReal(this->SnapDistance)
      .AddReal(this->TargetScale);
  filters::Origin origin(this, blocks);
  request.Add(origin.Stamp());
  std::optional<jobs::PatchIndex> index;
  const auto search = [&](const Adapter& raised) {
    index.emplace(raised.mesh(), raised.boundary(), raised.partition(),
                  options.adapt.feature_angle);
    return PatchSearch{blocks,        imported.Numbers,  raised.partition(),
                       raised.mesh(), raised.boundary(), origin,
                       *index};
  };
  const bool sameRequest =
      OnEveryRank(job.Ranks, kept.Result && kept.RequestHash == request.Value()) &&
      OnEveryRank(job.Ranks,
                  kept.Conditions ==
                      AskedConditions(settings, search(*kept.Result->adapter), kept.FromFile));
  if (!sameRequest) {
    kept.Result.reset();
    options.conditions_of = [&](const Adapter& raised) {
      kept.FileWarnings.clear();
      kept.FromFile = FileConditions(search(raised), kept.FileWarnings);
      return kept.Conditions = AskedConditions(settings, search(raised), kept.FromFile);
    };
    options.discretization.attachments = imported.Attached;
    AddSolverTraits(this, blocks, job.Ranks, options.discretization);
    kept.Result = curve(imported.Whole, target, options, imported.Share, job.Running);
    kept.RequestHash = request.Value();
  }

  job.Result.warn(kept.FileWarnings);
  const CurveResult& result = *kept.Result;
  const auto makeBlocks = [&](const Iterate&) {
    return this->Order == 1 && !OnAnyRank(job.Ranks, has_curved_cells(imported.Whole))
               ? Rebuilt{MovableCopies(blocks), imported.Numbers}
               : RaisedBlocks(blocks, imported.Numbers, result.raised);
  };
  ShowMotion(blocks,
             {*result.adapter,
              result.adapted,
              makeBlocks,
              {ArrayOf<double>("DistanceAtNodes", {result.deviation.at_nodes}),
               ArrayOf<double>("DistanceBetweenNodes", {result.deviation.between_nodes}),
               ArrayOf<double>("DistanceFromTarget", {result.deviation.from_target})}},
             settings, job);
  jobs::UnnamedPatches().describe(*result.adapter, kept.FromFile, options.adapt.feature_angle,
                                  job.Result.figures["patches"]);
  job.Result.figures["mesh"] = imported.Facts.to_json();
  job.Result.figures["curving"] = jobs::curving_figures(result);
  job.Result.figures["reused"] = ReuseName(sameMesh, sameRequest);
}
