#include "Filters/Export/Motion.h"

#include <vtkAlgorithm.h>
#include <vtkNew.h>
#include <vtkStringArray.h>

#include <iomanip>

#include "Filters/Data/Arrays.h"
#include "Filters/Export/History.h"
#include "Filters/Export/Verdict.h"
#include "Jobs/report/shown_iterate.h"

namespace rbfmesh::filters {
namespace {

bool WantsSinglePrecision(const Blocks& input, int precision, Communicator* ranks) {
  if (precision != vtkAlgorithm::DEFAULT_PRECISION)
    return precision == vtkAlgorithm::SINGLE_PRECISION;
  // All or none, or the points that blocks share would come apart.
  return OnEveryRank(ranks, input.CountSinglePrecision() == input.Count());
}

void AddQualityArrays(const AdaptResult& result, const Iterate& shown, Output& output) {
  output.MakeWayForSeries("VertexQuality");
  output.MakeWayForSeries("Quality");
  output.AddPointArray("ShapeParameter", shown.shape_parameter);
  output.AddPointArray("VertexQuality", shown.vertex_quality);
  output.AddCellArray("Quality", shown.quality);
  for (int k = 0; k < count(result.history); ++k) {
    const Iterate* iterate = result.history[k].iterate.get();
    if (!iterate) continue;
    const std::string suffix = text('_', std::setfill('0'), std::setw(3), k);
    output.AddPointArray("VertexQuality" + suffix, iterate->vertex_quality);
    if (!iterate->retessellated && !shown.retessellated)
      output.AddCellArray("Quality" + suffix, iterate->quality);
  }
}

void AddRoles(const AdaptResult& result, Output& output) {
  std::vector<int> roles(result.roles.size());
  std::transform(result.roles.begin(), result.roles.end(), roles.begin(),
                 [](PointRole role) { return static_cast<int>(role); });
  output.AddPointArray("Role", roles);
  vtkNew<vtkStringArray> names;
  names->SetName("RoleNames");
  for (int role = 0; role < kPointRoles; ++role)
    names->InsertNextValue(role_name(static_cast<PointRole>(role)));
  output.AddFieldArray(names);
}

}  // namespace

void ShowMotion(const Blocks& input, const Motion& motion, const jobs::Settings& settings,
                Job& job) {
  report_progress("Writing the output", 0.98);
  const AdaptResult& result = motion.Result;
  const Partition& partition = motion.Solver.partition();
  // The verdict must be on the very points that are handed out.
  const bool single = WantsSinglePrecision(input, static_cast<int>(settings.precision), job.Ranks);
  const jobs::ShownIterate chosen(motion.Solver, result, settings.show_iteration, single,
                                  job.Running, job.Result);
  const Iterate& shown = chosen.iterate();
  const Assessment& assessment = chosen.assessment();

  const Mesh& rest = motion.Solver.mesh();
  Rebuilt blocks = motion.MakeBlocks(shown);
  Output output(input, std::move(blocks.Sets), blocks.Numbers, partition);
  output.SetPoints(shown.points, single);
  output.AddPointArray("Displacement", parallel_points(count(shown.points), [&](Index p) -> Vec3 {
                         return shown.points[p] - rest.points[p];
                       }));
  AddQualityArrays(result, shown, output);
  AddRoles(result, output);
  if (motion.AddArrays) motion.AddArrays(output);
  output.AddCellArray("ShapePreservation", assessment.shape_preservation,
                      assessment.inspection.attached.shape_preservation);
  if (!shown.retessellated)
    AddFaceQuality(assessment.inspection.criterion, result.input_faces, "Before", output);
  GiveVerdict({chosen.cells(), shown.points, partition, assessment.validity, assessment.inspection},
              output, job);
  chosen.add_figures(job.Result);
  for (vtkDataArray* field : motion.MoreFields) output.AddFieldArray(field);
  output.AddFieldArray(ArrayOf<double>("InitialShapeParameter", {result.shape_parameter}));
  output.AddFieldArray(ArrayOf<double>("ConditionNumber", {result.condition_number}));
  output.AddFieldArray(ArrayOf<double>("BoundaryError", {chosen.boundary_error()}));
  output.AddFieldArray(ArrayOf<int>("BestIteration", {result.best_iteration}));
  Deliver(output, job);
  if (RankOf(job.Ranks) > 0) return;
  WriteHistory(result, job.Outputs[1]);
  WriteSites(result, job.Outputs[2]);
}

}  // namespace rbfmesh::filters
