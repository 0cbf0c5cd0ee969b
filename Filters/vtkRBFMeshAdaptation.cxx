#include "vtkRBFMeshAdaptation.h"

#include <vtkDataObjectTypes.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkTable.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Export/Motion.h"
#include "Filters/Files/Conditions.h"
#include "Filters/Files/SourceCriterion.h"
#include "Filters/Import/Regions.h"
#include "Filters/Job/AdaptationCache.h"
#include "Filters/Job/Requests.h"
#include "Filters/Matching/Matching.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshAdaptation);

namespace {

/// The paper's tessellation ignores the old cells, so it cannot keep blocks apart.
void KeepBlocksApart(const Blocks& blocks, const Numbering& numbers, AdaptOptions& options,
                     Job& job) {
  if (options.method != Method::Paper || options.tessellation == Tessellation::Keep || job.Ranks)
    return;
  const Flags hasCells = BlocksWithCells(blocks, numbers);
  if (std::count(hasCells.begin(), hasCells.end(), 1) < 2) return;
  if (options.tessellation == Tessellation::Delaunay) {
    throw InvalidInput(
        "The paper's Delaunay tessellation cannot keep the mesh's blocks apart. Set Tessellation "
        "to Keep, use the Robust method, or apply Merge Blocks first.");
  }
  options.tessellation = Tessellation::Keep;
  job.Result.warnings.emplace_back(
      "The mesh's connectivity is kept, since the paper's Delaunay tessellation cannot keep blocks "
      "apart.");
}

}  // namespace

vtkRBFMeshAdaptation::vtkRBFMeshAdaptation() { this->SecondInput = "Deformed Boundary"; }
vtkRBFMeshAdaptation::~vtkRBFMeshAdaptation() = default;

void vtkRBFMeshAdaptation::Forget() { this->Kept.reset(); }

Report vtkRBFMeshAdaptation::ExecuteUnseen(const Job& job) {
  const auto mesh =
      vtk::TakeSmartPointer(vtkDataObjectTypes::NewDataObject(MovableType(job.Inputs[0])));
  vtkNew<vtkTable> history;
  vtkNew<vtkPolyData> sites;
  Job unseen{job.Inputs, {mesh, history, sites}, job.Ranks, job.Running, {}};
  this->vtkRBFMeshAdaptation::Execute(unseen);
  return unseen.Result;
}

int vtkRBFMeshAdaptation::GetMeshOutputType(vtkDataObject* mesh) const { return MovableType(mesh); }

jobs::Settings vtkRBFMeshAdaptation::GetSettings() const {
  jobs::Settings settings = this->GetSharedSettings();
  settings.set(jobs::Task::Morph, {{"Method", this->Method},
                                   {"ShapeParameter", this->ShapeParameter},
                                   {"TargetConditionNumber", this->TargetConditionNumber},
                                   {"UpdateScale", this->UpdateScale},
                                   {"Falloff", this->Falloff},
                                   {"BoundaryThickness", this->BoundaryThickness},
                                   {"MaximumIterations", this->MaximumIterations},
                                   {"StopWhenQualityDrops", this->StopWhenQualityDrops},
                                   {"DataSiteFraction", this->DataSiteFraction},
                                   {"RandomSeed", this->RandomSeed},
                                   {"Tessellation", this->Tessellation},
                                   {"Smoother", this->Smoother},
                                   {"GoodShape", this->GoodShape},
                                   {"WarmStart", this->WarmStart}});
  return settings;
}

std::optional<Match> vtkRBFMeshAdaptation::FindTargets(const PatchSearch& mesh, Job& job) {
  return MatchBoundary(this->Kept->Lookups, mesh.Input,
                       Blocks(job.Inputs[1], "the deformed boundary", job.Ranks),
                       this->MatchArray == "Automatic" ? "" : this->MatchArray);
}

InPlaceWork vtkRBFMeshAdaptation::GetWorkInPlace(const PatchSearch&) { return {&Adapter::repair}; }

BoundaryConditions vtkRBFMeshAdaptation::GetConditions(const jobs::Settings& settings,
                                                       const PatchSearch& mesh, Job& job) {
  AdaptationCache& kept = *this->Kept;
  const filters::Origin& origin = mesh.Source;
  if (!OnEveryRank(job.Ranks, kept.FileStamp == origin.Stamp())) {
    kept.FileStamp.reset();
    kept.FileWarnings.clear();
    kept.FromFile = FileConditions(mesh, kept.FileWarnings);
    kept.FileStamp = origin.Stamp();
  }
  job.Result.warn(kept.FileWarnings);
  return AskedConditions(settings, mesh, kept.FromFile);
}

void vtkRBFMeshAdaptation::Execute(Job& job) {
  jobs::Settings settings = this->GetSettings();
  AdaptOptions& options = settings.options.adapt;
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  Discretization& discretization = settings.options.discretization;
  discretization.of_source = SourceCriterion(this, blocks, job.Ranks);

  const bool isRobust = options.method == rbfmesh::Method::Robust;
  const bool flips =
      isRobust && options.tessellation == rbfmesh::Tessellation::Delaunay && !job.Ranks;
  const std::vector<Index> regions = this->KeepsRegions() ? NameRegions(blocks, job.Ranks)
                                     : flips              ? LabelRegions(blocks)
                                                          : std::vector<Index>();
  const std::uint64_t meshHash = HashOf(Fingerprint(blocks), regions, discretization);
  const bool sameMesh = OnEveryRank(job.Ranks, this->Kept && this->Kept->MeshHash == meshHash);
  if (!sameMesh) {
    this->Kept.reset();
    ImportedMesh imported = Import(blocks, job.Ranks, regions);
    discretization.attachments = std::move(imported.Attached);
    AddSolverTraits(this, blocks, job.Ranks, discretization);
    this->Kept = std::make_unique<AdaptationCache>(meshHash, std::move(imported), discretization,
                                                   job.Running);
  }
  AdaptationCache& kept = *this->Kept;
  filters::Origin origin(this, blocks);
  if (!kept.Patches || kept.Patches->feature_angle() != options.feature_angle)
    kept.Patches.emplace(kept.Solver.mesh(), kept.Solver.boundary(), kept.Solver.partition(),
                         options.feature_angle);
  const PatchSearch mesh{
      blocks, kept.Numbers, kept.Solver.partition(), kept.Solver.mesh(), kept.Solver.boundary(),
      origin, *kept.Patches};
  std::optional<Match> found = this->FindTargets(mesh, job);
  const InPlaceWork work = found ? InPlaceWork() : this->GetWorkInPlace(mesh);
  const Match match = std::move(found).value_or(Match());
  job.Result.warn(kept.Warnings);
  job.Result.warn(match.Warnings);
  KeepBlocksApart(blocks, kept.Numbers, options, job);

  options.conditions.patches = match.Sliding;
  if (isRobust) options.conditions = this->GetConditions(settings, mesh, job);

  const std::uint64_t requestHash = Digest(HashOf(options))
                                        .Add(work.Hash)
                                        .AddValues(match.Goals.ids)
                                        .AddValues(match.Goals.positions)
                                        .Value();
  const bool sameRequest = OnEveryRank(job.Ranks, kept.Result && kept.RequestHash == requestHash &&
                                                      kept.Conditions == options.conditions);
  if (!sameRequest) {
    kept.Result.reset();
    kept.Result = work.Run ? work.Run(kept.Solver, options, job.Running)
                           : kept.Solver.run(match.Goals, options, job.Running);
    kept.Given = match.Goals.ids;
    kept.RequestHash = requestHash;
    kept.Conditions = std::move(options.conditions);
  }

  const auto makeBlocks = [&](const Iterate& iterate) {
    return iterate.retessellated
               ? Retessellated(blocks, kept.Numbers, *iterate.retessellated, iterate.cell_origins)
               : Rebuilt{MovableCopies(blocks), kept.Numbers};
  };
  ShowMotion(blocks, {kept.Solver, *kept.Result, makeBlocks, {}, work.AddArrays}, settings, job);
  kept.Unnamed.describe(kept.Solver, kept.FromFile, options.feature_angle,
                        job.Result.figures["patches"]);
  job.Result.figures["mesh"] = kept.Facts.to_json();
  if (!work.Run) job.Result.figures["matching"] = match.Figures;
  job.Result.figures["reused"] = ReuseName(sameMesh, sameRequest);
}
