#include "vtkRBFMeshFit.h"

#include <vtkObjectFactory.h>

#include "Core/support/infinity.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Export/Output.h"
#include "Filters/Files/PatchChoice.h"
#include "Filters/Import/Target.h"
#include "Filters/Job/AdaptationCache.h"
#include "Filters/Matching/Matching.h"
#include "Jobs/conditions.h"
#include "Jobs/report/fit_report.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshFit);

struct vtkRBFMeshFit::State {
  std::vector<Surface> Shapes;  ///< The target, and then any source.
  Digest Hash;
  FitResult Result;  ///< Its `adapted` is in the cache.
};

namespace {

/// Collective.
Targets NearestNodes(const PatchSearch& mesh, const std::vector<double>& landmarks) {
  Targets targets;
  for (std::size_t k = 0; k < landmarks.size(); k += 6) {
    const Vec3 from(&landmarks[k]), to(&landmarks[k + 3]);
    if (!from.allFinite())
      throw InvalidInput(text("The landmark at ", place(from), " is not finite."));
    std::pair<double, Index> nearest{kInfinity, kNone};
    for (const Index point : mesh.Cells.cells.values)
      nearest = std::min(nearest, {(mesh.Cells.points[point] - from).norm(), point});
    if (mesh.Share.min(nearest.first) < nearest.first || nearest.second == kNone) continue;
    targets.ids.push_back(nearest.second);
    targets.positions.push_back(to);
  }
  return targets;
}

}  // namespace

vtkRBFMeshFit::vtkRBFMeshFit() : Last(std::make_unique<State>()) {
  this->SetNumberOfInputPorts(3);
  this->SecondInput = "Target";
}
vtkRBFMeshFit::~vtkRBFMeshFit() = default;

void vtkRBFMeshFit::AddPatch(const char* patch) {
  if (patch && *patch) this->Append(this->Patches, {patch});
}

void vtkRBFMeshFit::AddLandmark(double x, double y, double z, double toX, double toY, double toZ) {
  this->Landmarks.insert(this->Landmarks.end(), {x, y, z, toX, toY, toZ});
  this->Modified();
}

void vtkRBFMeshFit::RemoveAllLandmarks() {
  this->Landmarks.clear();
  this->Modified();
}

std::optional<Match> vtkRBFMeshFit::FindTargets(const PatchSearch& mesh, Job& job) {
  State& state = *this->Last;
  state.Shapes.clear();
  state.Hash = Digest();
  const auto dimension = static_cast<int>(mesh.Share.max(mesh.Cells.dimension()));
  for (const int port : {1, 2}) {
    if (!job.Inputs[port]) continue;
    const Blocks shape(job.Inputs[port], port == 1 ? "the target" : "the source", job.Ranks);
    // A 2D mesh may be a shell.
    const int wanted = DimensionOf(shape, job.Ranks) == 2 ? 3 : dimension;
    state.Shapes.push_back(ReadShape(this, port, shape, wanted, job, state.Hash));
  }
  return std::nullopt;
}

InPlaceWork vtkRBFMeshFit::GetWorkInPlace(const PatchSearch& mesh) {
  jobs::Settings settings;
  settings.set(jobs::Task::Fit, {{"TargetScale", this->TargetScale}});
  FitOptions asked;
  asked.landmarks = NearestNodes(mesh, this->Landmarks);
  asked.target_scale = settings.options.target_scale;
  if (!this->Patches.empty())
    asked.facets = jobs::wall_facets(
        this->Patches, [&](const std::string& name) { return ChooseFacets(name, mesh); });
  State& state = *this->Last;
  state.Hash.AddValues(asked.facets).AddValues(this->Landmarks).AddReal(this->TargetScale);
  const auto run = [&state, asked](Adapter& solver, const AdaptOptions& options,
                                   const Execution& execution) {
    FitOptions all = asked;
    all.adapt = options;
    state.Result = fit(solver, state.Shapes[0],
                       state.Shapes.size() > 1 ? &state.Shapes[1] : nullptr, all, execution);
    return std::move(state.Result.adapted);
  };
  return {run, state.Hash.Value(), [&state](Output& output) {
            output.AddPointArray("TargetDistance", state.Result.distances);
          }};
}

void vtkRBFMeshFit::Execute(Job& job) {
  this->Superclass::Execute(job);
  jobs::report_fit(this->Last->Result, job.Result);
  if (job.Result.status == Outcome::Missed) job.Result.warnings.push_back(job.Result.message);
}
