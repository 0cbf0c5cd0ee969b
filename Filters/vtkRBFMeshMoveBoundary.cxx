#include "vtkRBFMeshMoveBoundary.h"

#include <vtkAppendPolyData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <map>

#include "Filters/Data/Digest.h"
#include "Filters/Export/Rebuilt.h"
#include "Filters/Files/PatchPicker.h"
#include "Formats/io/words.h"
#include "Jobs/mapped_targets.h"
#include "Jobs/motions/patch_motion.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

namespace {

constexpr int MostRampSteps = 100000;

bool IsInterval(const double times[2]) {
  return std::isfinite(times[1] - times[0]) && times[0] < times[1];
}

/// At a point that both have, the two moves add up.
void AddEarlier(vtkDataObject* input, const Points& rest, vtkPolyData* output) {
  auto* given = vtkPolyData::SafeDownCast(input);
  if (given && given->GetNumberOfPoints() == 0) return;
  const auto idsOf = [](vtkPolyData* data) {
    return data->GetPointData()->GetArray("vtkOriginalPointIds");
  };
  if (!given || !idsOf(given))
    throw InvalidInput(
        "Earlier Motion has no point ids. Give it a Move Boundary of the same mesh.");
  Points own = Blocks(output, "the patches", nullptr).ReadPoints(),
         others = Blocks(given, "the earlier motion", nullptr).ReadPoints();
  std::map<double, Index> places;
  for (Index k = 0; k < count(own); ++k) places[idsOf(output)->GetComponent(k, 0)] = k;
  const Points alone = own;
  for (Index k = 0; k < count(others); ++k) {
    const auto found = places.find(idsOf(given)->GetComponent(k, 0));
    if (found != places.end())
      own[found->second] = others[k] += alone[found->second] - rest[found->second];
  }
  vtkNew<vtkAppendPolyData> both;
  for (const auto& [data, points] : {std::pair(given, &others), {output, &own}}) {
    vtkNew<vtkPolyData> part;
    part->ShallowCopy(data);
    SetPoints(*points, part);
    both->AddInputData(part);
  }
  both->Update();
  output->ShallowCopy(both->GetOutput());
}

}  // namespace

struct vtkRBFMeshMoveBoundary::Cache {
  std::uint64_t Request;
  PickedPatches AtRest;
};

vtkStandardNewMacro(vtkRBFMeshMoveBoundary);

vtkRBFMeshMoveBoundary::vtkRBFMeshMoveBoundary() { this->SetNumberOfInputPorts(2); }
vtkRBFMeshMoveBoundary::~vtkRBFMeshMoveBoundary() = default;

void vtkRBFMeshMoveBoundary::AddLatticeMove(double i, double j, double k, double dx, double dy,
                                            double dz) {
  this->LatticeMoves.insert(this->LatticeMoves.end(), {i, j, k, dx, dy, dz});
  this->Modified();
}

void vtkRBFMeshMoveBoundary::RemoveAllLatticeMoves() {
  this->LatticeMoves.clear();
  this->Modified();
}

void vtkRBFMeshMoveBoundary::Forget() { this->Kept.reset(); }

int vtkRBFMeshMoveBoundary::RequestInformation(vtkInformation* request,
                                               vtkInformationVector** inputs,
                                               vtkInformationVector* outputs) {
  if (inputs[1]->GetNumberOfInformationObjects() > 0)
    this->Superclass::RequestInformation(request, inputs, outputs);
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (this->RampSteps < 1 || this->RampSteps > MostRampSteps || !IsInterval(this->RampTimes))
    return 1;
  // The output has the input's times already.
  vtkInformation* info = outputs->GetInformationObject(0);
  std::set<double> steps{this->RampTimes[1]};
  if (const double* given = info->Get(Pipeline::TIME_STEPS()))
    steps.insert(given, given + info->Length(Pipeline::TIME_STEPS()));
  for (int k = 0; k < this->RampSteps; ++k) {
    steps.insert(this->RampTimes[0] +
                 (this->RampTimes[1] - this->RampTimes[0]) * k / this->RampSteps);
  }
  const std::vector<double> times(steps.begin(), steps.end()), range{times.front(), times.back()};
  info->Set(Pipeline::TIME_STEPS(), times.data(), count(times));
  info->Set(Pipeline::TIME_RANGE(), range.data(), 2);
  return 1;
}

double vtkRBFMeshMoveBoundary::GetShare() {
  if (jobs::in_range("RampSteps", this->RampSteps, 0, MostRampSteps) == 0) return 1;
  const auto [start, end] = this->RampTimes;
  if (!IsInterval(this->RampTimes)) {
    throw InvalidInput(
        text("RampTimes is ", start, ", ", end, ". Give a start, and then a later end."));
  }
  vtkInformation* info = this->GetOutputInformation(0);
  auto* time = vtkStreamingDemandDrivenPipeline::UPDATE_TIME_STEP();
  return info->Has(time) ? std::clamp((info->Get(time) - start) / (end - start), 0.0, 1.0) : 1;
}

void vtkRBFMeshMoveBoundary::Execute(Job& job) {
  Report& report = job.Result;
  if (this->Patches.empty() && this->WaitForPatches) {
    report.message = "No patch is chosen yet.";
    if (auto* earlier = vtkPolyData::SafeDownCast(job.Inputs[1]))
      job.Outputs[0]->ShallowCopy(earlier);
    return;
  }
  const double angle = FeatureAngleOf(this->FeatureAngle);
  const double share = this->GetShare();
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  Digest request(PatchPicker::Stamp(blocks));
  request.AddReal(angle);
  for (const std::string& name : this->Patches) request.AddBytes(name.c_str(), name.size() + 1);
  if (!OnEveryRank(job.Ranks, this->Kept && this->Kept->Request == request.Value())) {
    this->Forget();
    filters::Origin origin(this, blocks);
    this->Kept = std::make_unique<Cache>(
        Cache{request.Value(),
              PatchPicker(blocks, angle, job.Ranks).Pick(this->Patches, blocks, origin)});
  }
  const PickedPatches& rest = this->Kept->AtRest;

  const jobs::PatchShaping shaping{this->Offset,
                                   Vec3(this->BumpCenter),
                                   this->BumpRadius,
                                   this->BumpHeight,
                                   Eigen::Vector3i(this->LatticeSize),
                                   jobs::box_from_bounds(this->LatticeBounds),
                                   this->LatticeMoves};
  const jobs::PatchMotion motion{Vec3(this->Translate), Vec3(this->Rotate), Vec3(this->Scale),
                                 Vec3(this->Origin)};
  Points points = shaping.apply(rest.Own, rest.Whole, share);
  if (!this->DisplacementTable.empty()) {
    const jobs::MappedDisplacements mapped =
        jobs::map_table(this->DisplacementTable, all_gather(job.Ranks, rest.Own.points));
    const Points own = OwnPart(job.Ranks, mapped.displacements, count(points));
    for (Index k = 0; k < count(points); ++k) points[k] += share * own[k];
    report.warnings = mapped.warnings;
  }
  job.Outputs[0]->ShallowCopy(rest.Surface);
  auto* output = vtkPolyData::SafeDownCast(job.Outputs[0]);
  SetPoints(motion.partly(share).apply(points), output);
  if (job.Inputs[1]) AddEarlier(job.Inputs[1], rest.Own.points, output);

  report.status = Outcome::Valid;
  report.message = text("Moved ", formats::quote_all(this->Patches),
                        ". Points: ", rest.Whole.points.size(), '.');
  report.figures["moved"]["points"] = count(rest.Whole.points);
  report.figures["moved"]["share"] = share;
  for (const std::string& name : this->Patches)
    report.figures["moved"]["patches"].append(formats::printable(name));
}
