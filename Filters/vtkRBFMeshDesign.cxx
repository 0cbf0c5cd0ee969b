#include "vtkRBFMeshDesign.h"

#include <vtkObjectFactory.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Export/Sensitivity.h"
#include "Filters/Files/DesignOnMesh.h"
#include "Filters/Files/PatchPicker.h"
#include "Filters/Job/AdaptationCache.h"
#include "Filters/Matching/Matching.h"
#include "Formats/io/words.h"
#include "Jobs/design/design_file.h"
#include "Jobs/design/value_range.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

namespace {

/// Holds one point of the boundary, since a morph needs a target.
Match AtRest(const PatchSearch& mesh) {
  const std::vector<Index>& points = mesh.Outside.mesh_points;
  const Index point = !points.empty() ? points[0] : mesh.Cells.points.empty() ? kNone : 0;
  Match match{{}, jobs::design_matching_figures(1), {}};
  if (point != kNone) match.Goals = {{point}, {mesh.Cells.points[point]}};
  return match;
}

}  // namespace

struct vtkRBFMeshDesign::Cache {
  jobs::Design Design;
  jobs::Values Values;       // of the morph that is under way
  bool IsSearching = false;  // for a range
  std::uint64_t Stamp = 0;
  std::optional<jobs::DesignTargets> Motions;
};

vtkStandardNewMacro(vtkRBFMeshDesign);

vtkRBFMeshDesign::vtkRBFMeshDesign() : Current(std::make_unique<Cache>()) {
  this->SetNumberOfInputPorts(1);
}

vtkRBFMeshDesign::~vtkRBFMeshDesign() = default;

void vtkRBFMeshDesign::AddValue(const char* name, const char* number) {
  this->Append(this->Values, {name, number});
}
void vtkRBFMeshDesign::RemoveAllValues() { this->Clear(this->Values); }

void vtkRBFMeshDesign::AddProperty(const char* name, const char* value) {
  this->Append(this->Properties, {name, value});
}
void vtkRBFMeshDesign::RemoveAllProperties() { this->Clear(this->Properties); }

void vtkRBFMeshDesign::AddRangeOf(const char* name) { this->Append(this->RangesOf, {name}); }
void vtkRBFMeshDesign::RemoveAllRangesOf() { this->Clear(this->RangesOf); }

void vtkRBFMeshDesign::Forget() {
  this->Superclass::Forget();
  this->Current->Motions.reset();
}

jobs::Settings vtkRBFMeshDesign::GetSettings() const {
  jobs::Settings settings = this->Current->Design.settings();
  settings.options.adapt.warm_start |= this->GetWarmStart();
  if (this->GetShowIteration() != -1 && !this->Current->IsSearching)
    settings.set(jobs::Task::Morph, {{"ShowIteration", this->GetShowIteration()}});
  return settings;
}

void vtkRBFMeshDesign::ReadDesign(const Job& job) {
  const bool hasText = this->Design.find_first_not_of(" \t\r\n") != std::string::npos;
  Cache& current = *this->Current;
  if (!hasText && this->FileName.empty()) {
    current.Design = {};
    return;
  }
  if (hasText && !this->FileName.empty())
    throw InvalidInput("Both File Name and Design are set. Clear one of them.");
  const bool reads = !hasText && RankOf(job.Ranks) == 0;
  current.Design = jobs::parse_design(
      FirstText(job.Ranks, reads     ? jobs::design_text(jobs::read_design(this->FileName))
                           : hasText ? this->Design
                                     : ""));
  Json::Value given;
  for (std::size_t k = 0; k < this->Properties.size(); k += 2) {
    if (!this->Properties[k].empty()) given[this->Properties[k]] = this->Properties[k + 1];
  }
  current.Design.set_properties(given);
}

std::optional<Match> vtkRBFMeshDesign::FindTargets(const PatchSearch& mesh, Job& job) {
  Cache& current = *this->Current;
  if (current.Design.motions.empty()) return AtRest(mesh);
  const std::string json = jobs::design_text(current.Design);
  const std::uint64_t stamp = Digest(PatchPicker::Stamp(mesh.Input))
                                  .Add(this->Kept->MeshHash)
                                  .AddBytes(json.data(), json.size())
                                  .Value();
  if (!OnEveryRank(job.Ranks, current.Motions && current.Stamp == stamp)) {
    current.Motions = LayDesign(current.Design, mesh);
    current.Stamp = stamp;
  }
  const jobs::DesignTargets& motions = current.Motions.value();
  if (!current.IsSearching) current.Values = motions.design().values_from(this->Values);
  const auto isOwned = [&](Index point) { return mesh.Share.owns_point(point); };
  const std::int64_t points =
      CountOver(job.Ranks, std::count_if(motions.ids().begin(), motions.ids().end(), isOwned));
  return Match{{motions.ids(), motions.targets(current.Values)},
               jobs::design_matching_figures(points),
               {},
               motions.sliding_faces()};
}

void vtkRBFMeshDesign::AddGradient(Job& job) {
  if (IsNoArray(this->VolumeSensitivity)) return;
  if (job.Ranks) {
    throw InvalidInput(
        "A gradient cannot be found across MPI ranks. Set Volume Sensitivity to None, or run "
        "ParaView in one process.");
  }
  AdaptationCache& kept = *this->Kept;
  const Cache& current = *this->Current;
  const Points gradients =
      ReadGradients(Blocks(job.Inputs[0], "the mesh", nullptr), this->VolumeSensitivity,
                    kept.Numbers, kept.Solver.mesh().point_count());
  job.Result.figures["design"]["gradient"] = current.Design.by_name(
      current.Motions.value().vjp(current.Values, kept.Solver.vjp(gradients, job.Running)));
}

void vtkRBFMeshDesign::AddRanges(Job& job) {
  Cache& current = *this->Current;
  const jobs::Values start = current.Values;
  const auto morph = [&](const jobs::Values& values) {
    current.Values = values;
    return this->ExecuteUnseen(job);
  };
  current.IsSearching = true;
  for (const std::string& name : this->RangesOf) {
    if (name.empty()) continue;
    const auto [least, most] =
        jobs::find_range(current.Motions.value(), start, current.Design.find_value(name),
                         this->LeastShape, morph, job.Ranks);
    Json::Value& range = job.Result.figures["design"]["ranges"][name] = Json::arrayValue;
    range.append(least);
    range.append(most);
    job.Result.message +=
        text(' ', formats::quote(name), " can go from ", least, " to ", most, '.');
  }
}

void vtkRBFMeshDesign::Execute(Job& job) {
  Cache& current = *this->Current;
  current.IsSearching = false;
  this->ReadDesign(job);
  if (const std::optional<int> threads = this->GetSettings().threads;
      threads && this->GetNumberOfThreads() == 0)
    job.Running.threads = threads;
  this->Superclass::Execute(job);
  if (current.Design.motions.empty()) {
    if (!this->WaitForMotions)
      job.Result.warnings.emplace_back(
          "There is no design, so the mesh is at rest. Set File Name to a JSON file, or write it "
          "in Design.");
    return;
  }
  jobs::Design laid = current.Motions.value().design();
  Json::Value& figures = job.Result.figures["design"];
  figures["values"] = laid.by_name(current.Values);
  figures["rest"] = laid.by_name(laid.rest_values());
  figures["feature_angle"] = this->GetSettings().options.adapt.feature_angle;
  laid.keep_values(current.Values);
  figures["text"] = jobs::design_text(laid);
  AddFieldText(job.Outputs[0], DesignFieldName, figures["text"].asString());
  this->AddGradient(job);
  this->AddRanges(job);
}
