#include "Filters/Export/Motion.h"

#include <vtkAlgorithm.h>

#include <iomanip>

#include "Filters/Data/Arrays.h"
#include "Filters/Export/History.h"
#include "Filters/Export/Verdict.h"

namespace rbfmesh::filters {
namespace {

/// The iteration to show; the result, with a warning, if the one asked for is not there.
int ChooseIteration(const AdaptResult& result, int wanted, Report& report) {
  if (wanted < 0) return result.best_iteration;
  if (wanted < count(result.history) && result.history[wanted].iterate) return wanted;
  report.Warnings.push_back(wanted < count(result.history)
                                ? text("Iteration ", wanted,
                                       " was left out to save memory, so the result is shown. "
                                       "Raise Iterate Memory to keep it.")
                                : text("Show Iteration is ", wanted, ", but the last iteration is ",
                                       count(result.history) - 1, ", so the result is shown."));
  return result.best_iteration;
}

bool WantsSinglePrecision(const Blocks& input, int precision, Communicator* ranks) {
  if (precision != vtkAlgorithm::DEFAULT_PRECISION)
    return precision == vtkAlgorithm::SINGLE_PRECISION;
  // All or none, or the points that blocks share would come apart.
  return OnEveryRank(ranks, input.CountSinglePrecision() == input.Count());
}

Iterate InSinglePrecision(Iterate iterate) {
  for (Vec3& point : iterate.points) {
    if (point.cwiseAbs().maxCoeff() > std::numeric_limits<float>::max()) {
      throw InvalidInput(
          text("The point at ", place(point),
               " does not fit in single precision. Set Output Points Precision to Double."));
    }
    for (double& x : point) {
      // Without volatile, GCC 12's vectoriser drops the two conversions.
      const volatile auto rounded = static_cast<float>(x);
      x = rounded;
    }
  }
  return iterate;
}

/// How far rounding has moved any point of the boundary.
double BoundaryRounding(const Adapter& solver, const Iterate& exact, const Iterate& rounded) {
  double most = 0;
  for (const Index point : solver.boundary().mesh_points) {
    if (point != kNone) most = std::max(most, (exact.points[point] - rounded.points[point]).norm());
  }
  return solver.partition().max(most);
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

Json::Value QualityFigures(const Summary& summary) {
  Json::Value figures;
  figures["worst_quality"] = summary.min_quality;
  figures["mean_quality"] = summary.mean_quality;
  figures["inverted_cells"] = Json::Int64{summary.inverted_cells};
  return figures;
}

void AddFigures(const AdaptResult& result, const Summary& shown, Output& output,
                Json::Value& figures) {
  output.AddFieldArray(ArrayOf<double>("InitialShapeParameter", {result.shape_parameter}));
  output.AddFieldArray(ArrayOf<double>("ConditionNumber", {result.condition_number}));
  output.AddFieldArray(ArrayOf<double>("BoundaryError", {shown.boundary_error}));
  output.AddFieldArray(ArrayOf<int>("BestIteration", {result.best_iteration}));
  figures["before"] = QualityFigures(result.input);
  figures["after"] = QualityFigures(shown);
  figures["boundary_error"] = shown.boundary_error;
  figures["shape_parameter"] = result.shape_parameter;
  figures["condition_number"] = result.condition_number;
  figures["update_scale"] = result.update_scale;
  figures["data_sites"] = count(result.sites);
  figures["best_iteration"] = result.best_iteration;
  figures["history"] = HistoryFigures(result);
}

double WorstOf(const std::vector<double>& values, const Partition& partition) {
  double least = 1;
  for (Index cell = 0; cell < count(values) && partition.owns_cell(cell); ++cell)
    least = std::min(least, values[cell]);
  return partition.min(least);
}

}  // namespace

void ShowMotion(const Blocks& input, const Motion& motion, const ShowOptions& options, Job& job) {
  report_progress("Writing the output", 0.98);
  const AdaptResult& result = motion.Result;
  const Partition& partition = motion.Solver.partition();
  Report& report = job.Result;
  report.Warnings.insert(report.Warnings.end(), result.warnings.begin(), result.warnings.end());
  const int iteration = ChooseIteration(result, options.Iteration, report);
  const Iterate& exact = *result.history[iteration].iterate;
  Summary summary = result.history[iteration].summary;

  // The verdict must be on the very points that are handed out.
  const bool single = WantsSinglePrecision(input, options.Precision, job.Ranks);
  const Iterate rounded = single ? InSinglePrecision(exact) : Iterate();
  const Iterate& shown = single ? rounded : exact;
  const bool isResult = !single && iteration == result.best_iteration;
  const Assessment fresh = isResult ? Assessment() : motion.Solver.assess(shown, job.Running);
  const Assessment& assessment = isResult ? result.assessment : fresh;
  if (single) summary.boundary_error += BoundaryRounding(motion.Solver, exact, rounded);

  const Mesh& rest = motion.Solver.mesh();
  Rebuilt blocks = motion.MakeBlocks(shown);
  Output output(input, std::move(blocks.Sets), blocks.Numbers, partition);
  output.SetPoints(shown.points, single);
  output.AddPointArray("Displacement", parallel_points(count(shown.points), [&](Index p) -> Vec3 {
                         return shown.points[p] - rest.points[p];
                       }));
  AddQualityArrays(result, shown, output);
  output.AddCellArray("ShapePreservation", assessment.shape_preservation);
  summary.inverted_cells = GiveVerdict(shown.retessellated ? *shown.retessellated : rest,
                                       shown.points, partition, assessment.validity, output, job);
  if (!isResult && summary.inverted_cells > 0) {
    const bool byRounding =
        summary.inverted_cells > result.history[iteration].summary.inverted_cells;
    report.Warnings.push_back(text(byRounding ? "After rounding to single precision, "
                                              : text("In iteration ", iteration, ", "),
                                   report.Message));
  }
  for (vtkDataArray* field : motion.MoreFields) output.AddFieldArray(field);
  AddFigures(result, summary, output, report.Figures);
  report.Figures["shown_iteration"] = iteration;
  report.Figures["worst_shape_preservation"] = WorstOf(assessment.shape_preservation, partition);
  Deliver(output, job);
  if (RankOf(job.Ranks) > 0) return;
  WriteHistory(result, job.Outputs[1]);
  WriteSites(result, job.Outputs[2]);
}

}  // namespace rbfmesh::filters
