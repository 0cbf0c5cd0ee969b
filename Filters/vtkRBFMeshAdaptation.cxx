#include "vtkRBFMeshAdaptation.h"

#include <vtkObjectFactory.h>

#include "Filters/Export/Motion.h"
#include "Filters/Files/Conditions.h"
#include "Filters/Files/SourceCriterion.h"
#include "Filters/Import/Regions.h"
#include "Filters/Job/AdaptationCache.h"
#include "Filters/Job/Requests.h"
#include "Filters/Matching/Matching.h"
#include "Formats/job/outward.h"
#include "Formats/job/patch_motion.h"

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

/// Says where each patch of the report is that goes by its PatchId. Collective.
void DescribeUnnamed(AdaptationCache& kept, double angle, Json::Value& patches) {
  const Boundary& boundary = kept.Solver.boundary();
  for (Json::Value& patch : patches) {
    const std::string name = patch["name"].asString();
    const auto isSo = [&](const NamedPatch& named) { return named.name == name; };
    if (!formats::as_patch_id(name, boundary.facet_count()) ||
        std::any_of(kept.FromFile.patches.begin(), kept.FromFile.patches.end(), isSo))
      continue;
    if (kept.DescribedAngle != angle) {
      const formats::PatchDescriber describer(
          boundary, formats::outward_areas(kept.Solver.mesh(), boundary, kept.Solver.partition()));
      kept.Descriptions.clear();
      for (const auto& facets : formats::facets_of_patches(find_patches(boundary, angle)))
        kept.Descriptions.push_back(describer.describe(facets));
      kept.DescribedAngle = angle;
    }
    if (const std::optional<Index> id = formats::as_patch_id(name, count(kept.Descriptions)))
      patch["description"] = kept.Descriptions[*id];
  }
}

}  // namespace

vtkRBFMeshAdaptation::vtkRBFMeshAdaptation() = default;
vtkRBFMeshAdaptation::~vtkRBFMeshAdaptation() = default;

void vtkRBFMeshAdaptation::Forget() { this->Kept.reset(); }

void vtkRBFMeshAdaptation::AddPatchRole(const char* patch, const char* role) {
  for (const char* entry : {patch, role}) this->PatchRoles.emplace_back(entry ? entry : "");
  this->Modified();
}

void vtkRBFMeshAdaptation::RemoveAllPatchRoles() {
  this->PatchRoles.clear();
  this->Modified();
}

int vtkRBFMeshAdaptation::GetMeshOutputType(vtkDataObject* mesh) const { return MovableType(mesh); }

AdaptOptions vtkRBFMeshAdaptation::GetOptions() const {
  AdaptOptions options = this->GetSharedOptions();
  options.method = Choice("Method", this->Method, rbfmesh::Method::Paper);
  options.shape_parameter = UnlessZero(AtLeast("ShapeParameter", this->ShapeParameter, 0.0));
  options.target_condition_number =
      InRange("TargetConditionNumber", this->TargetConditionNumber, 10.0, 1e16);
  options.update_scale = UnlessZero(AtLeast("UpdateScale", this->UpdateScale, 0.0));
  options.falloff = AtLeast("Falloff", this->Falloff, 0.0);
  options.boundary_thickness = AtLeast("BoundaryThickness", this->BoundaryThickness, 0.0);
  options.maximum_iterations = AtLeast("MaximumIterations", this->MaximumIterations, 0);
  options.stop_when_quality_drops = this->StopWhenQualityDrops;
  if (!(this->DataSiteFraction > 0 && this->DataSiteFraction <= 1)) {
    throw InvalidInput(text("DataSiteFraction is ", this->DataSiteFraction,
                            ", which is out of range. Set it above 0 and to at most 1."));
  }
  options.data_site_fraction = this->DataSiteFraction;
  options.random_seed = static_cast<std::uint32_t>(this->RandomSeed);
  options.tessellation =
      Choice("Tessellation", this->Tessellation, rbfmesh::Tessellation::Delaunay);
  options.smoother = Choice("Smoother", this->Smoother, rbfmesh::Smoother::Laplace);
  options.unlisted_boundary =
      Choice("UnlistedBoundary", this->UnlistedBoundary, rbfmesh::UnlistedBoundary::Follow);
  if (this->GoodShape != -1) options.shape_goal = InRange("GoodShape", this->GoodShape, 0.0, 1.0);
  options.warm_start = this->WarmStart;
  return options;
}

BoundaryConditions vtkRBFMeshAdaptation::GetConditions(const Blocks& blocks, Job& job) {
  AdaptationCache& kept = *this->Kept;
  filters::Origin origin(this, blocks);
  const PatchSearch mesh{blocks,
                         kept.Numbers,
                         kept.Solver.partition(),
                         kept.Solver.mesh().point_count(),
                         kept.Solver.boundary(),
                         this->GetFeatureAngle(),
                         origin};
  if (!OnEveryRank(job.Ranks, kept.FileStamp == origin.Stamp())) {
    kept.FileStamp.reset();
    kept.FileWarnings.clear();
    kept.FromFile = FileConditions(mesh, kept.FileWarnings);
    kept.FileStamp = origin.Stamp();
  }
  job.Result.warn(kept.FileWarnings);
  BoundaryConditions conditions = kept.FromFile;
  AddRoles(formats::parse_patch_roles(this->PatchRoles), mesh, conditions);
  conditions.periodicity = Choice("Periodicity", this->Periodicity, rbfmesh::Periodicity::Off);
  if (!this->RigidCells.empty() && this->RigidCells != "None")
    conditions.rigid_cells = RigidLabels(this->RigidCells, blocks, kept.Numbers, job.Ranks);
  return conditions;
}

void vtkRBFMeshAdaptation::Execute(Job& job) {
  AdaptOptions options = this->GetOptions();
  const ShowOptions show = this->GetShowOptions();
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  const bool repairs = job.Inputs.size() == 1;
  const Blocks boundary(repairs ? nullptr : job.Inputs[1], "the deformed boundary", job.Ranks);
  Discretization discretization = this->GetDiscretization(blocks, job);

  const bool flips = this->Method == ROBUST && this->Tessellation == DELAUNAY && !job.Ranks;
  const std::vector<Index> regions = flips ? LabelRegions(blocks) : std::vector<Index>();
  const std::uint64_t meshHash = HashOf(Fingerprint(blocks), regions, discretization);
  const bool sameMesh = OnEveryRank(job.Ranks, this->Kept && this->Kept->MeshHash == meshHash);
  if (!sameMesh) {
    this->Kept.reset();
    ImportedMesh imported = Import(blocks, job.Ranks, regions);
    discretization.attachments = std::move(imported.Attached);
    AddPeriodicSides(this, blocks, job.Ranks, discretization);
    this->Kept = std::make_unique<AdaptationCache>(meshHash, std::move(imported), discretization,
                                                   job.Running);
  }
  AdaptationCache& kept = *this->Kept;
  const Match match = repairs
                          ? Match()
                          : MatchBoundary(kept.Lookups, blocks, boundary,
                                          this->MatchArray == "Automatic" ? "" : this->MatchArray);
  job.Result.warn(kept.Warnings);
  job.Result.warn(match.Warnings);
  KeepBlocksApart(blocks, kept.Numbers, options, job);

  if (this->Method == ROBUST) options.conditions = this->GetConditions(blocks, job);

  const std::uint64_t requestHash =
      Digest(HashOf(options)).AddValues(match.Goals.ids).AddValues(match.Goals.positions).Value();
  const bool sameRequest = OnEveryRank(job.Ranks, kept.Result && kept.RequestHash == requestHash &&
                                                      kept.Conditions == options.conditions);
  if (!sameRequest) {
    kept.Result.reset();
    kept.Result = repairs ? kept.Solver.repair(options, job.Running)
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
  ShowMotion(blocks, {kept.Solver, *kept.Result, makeBlocks, {}}, show, job);
  DescribeUnnamed(kept, options.feature_angle, job.Result.figures["patches"]);
  job.Result.figures["mesh"] = kept.Facts.to_json();
  if (!repairs) job.Result.figures["matching"] = match.Figures;
  job.Result.figures["reused"] = ReuseName(sameMesh, sameRequest);
}
