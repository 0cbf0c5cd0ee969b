#include "Jobs/report/shown_iterate.h"

#include <limits>

#include "Core/support/error.h"
#include "Formats/io/numbers.h"
#include "Jobs/conditions.h"
#include "Jobs/report/test_report.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

/// The result, with a warning, if the one asked for is not there.
int choose_iteration(const AdaptResult& result, int wanted, Report& report) {
  if (wanted < 0) return result.best_iteration;
  if (wanted < count(result.history) && result.history[wanted].iterate) return wanted;
  report.warnings.push_back(wanted < count(result.history)
                                ? text("Iteration ", wanted,
                                       " was left out to save memory, so the result is shown. "
                                       "Raise Iterate Memory to keep it.")
                                : text("Show Iteration is ", wanted, ", but the last iteration is ",
                                       count(result.history) - 1, ", so the result is shown."));
  return result.best_iteration;
}

Iterate in_single_precision(Iterate iterate) {
  for (Vec3& point : iterate.points) {
    if (point.cwiseAbs().maxCoeff() > std::numeric_limits<float>::max()) {
      throw InvalidInput(
          text("The point at ", place(point),
               " does not fit in single precision. Set Output Points Precision to Double."));
    }
    for (double& x : point) x = to_single(x);
  }
  return iterate;
}

/// How far rounding has moved any point of the boundary.
double boundary_rounding(const Adapter& solver, const Iterate& exact, const Iterate& rounded) {
  double most = 0;
  for (const Index point : solver.boundary().mesh_points) {
    if (point != kNone) most = std::max(most, (exact.points[point] - rounded.points[point]).norm());
  }
  return solver.partition().max(most);
}

Json::Value quality_figures(const Summary& summary) {
  Json::Value figures;
  figures["worst_quality"] = summary.min_quality;
  figures["mean_quality"] = summary.mean_quality;
  figures["inverted_cells"] = Json::Int64{summary.inverted_cells};
  return figures;
}

Json::Value history_figures(const AdaptResult& result) {
  Json::Value rows(Json::arrayValue);
  for (const Iteration& iteration : result.history) {
    Json::Value row;
    row["iteration"] = rows.size();
    row["stage"] = stage_name(iteration.stage);
    row["quality_norm"] = iteration.summary.quality_norm;
    row["mean_quality"] = iteration.summary.mean_quality;
    row["min_quality"] = iteration.summary.min_quality;
    row["inverted_cells"] = Json::Int64{iteration.summary.inverted_cells};
    row["boundary_error"] = iteration.summary.boundary_error;
    row["kept"] = iteration.iterate != nullptr;
    rows.append(row);
  }
  return rows;
}

Json::Value optimizer_figures(const OptimizerReport& optimizer) {
  const auto of_level = [](const LevelEffort& effort) {
    Json::Value figures;
    figures["unknowns"] = Json::Int64{effort.unknowns};
    figures["newton_steps"] = Json::Int64{effort.newton_steps};
    figures["linear_iterations"] = Json::Int64{effort.linear_iterations};
    return figures;
  };
  Json::Value figures = of_level(optimizer.fine);
  figures["goal"] = optimizer.goal ? Json::Value(*optimizer.goal) : Json::Value();
  figures["coarse"] = of_level(optimizer.coarse);
  return figures;
}

Json::Value layer_figures(const LayerReport& layers) {
  Json::Value figures;
  for (const auto& [key, state] : {std::pair("before", layers.before), {"after", layers.after}}) {
    figures[key]["least_height"] = state.least_height;
    figures[key]["greatest_height"] = state.greatest_height;
    figures[key]["growth"] = state.growth;
  }
  figures["least_layers"] = layers.least_layers;
  figures["most_layers"] = layers.most_layers;
  figures["wall_points"] = Json::Int64{layers.wall_points};
  figures["points_without_layers"] = Json::Int64{layers.points_without_layers};
  figures["missed_points"] = Json::Int64{layers.missed_points};
  return figures;
}

double worst_of(const std::vector<double>& values, const Partition& partition) {
  double least = 1;
  for (Index cell = 0; cell < count(values) && partition.owns_cell(cell); ++cell)
    least = std::min(least, values[cell]);
  return partition.min(least);
}

}  // namespace

ShownIterate::ShownIterate(const Adapter& solver, const AdaptResult& result, int wanted,
                           bool single, const Execution& execution, Report& report)
    : solver_(&solver), result_(&result) {
  report.warn(result.warnings);
  iteration_ = choose_iteration(result, wanted, report);
  const Iterate& exact = *result.history[iteration_].iterate;
  summary_ = result.history[iteration_].summary;
  if (single) rounded_ = in_single_precision(exact);
  if (single || iteration_ != result.best_iteration) fresh_ = solver.assess(iterate(), execution);
  if (single) summary_.boundary_error += boundary_rounding(solver, exact, *rounded_);
}

void ShownIterate::add_figures(Report& report) const {
  Json::Value& figures = report.figures;
  Summary shown = summary_;
  shown.inverted_cells = figures["inverted_cells"].asInt64();
  const bool is_result = iteration_ == result_->best_iteration;
  const bool overlaps_anew = report.status == Outcome::Overlapping &&
                             (!is_result || result_->assessment.inspection.overlap.faces == 0);
  if (fresh_ && (shown.inverted_cells > 0 || overlaps_anew)) {
    const bool by_rounding =
        shown.inverted_cells > summary_.inverted_cells || (overlaps_anew && is_result);
    report.warnings.push_back(text(by_rounding ? "After rounding to single precision, "
                                               : text("In iteration ", iteration_, ", "),
                                   report.message));
  }
  figures["before"] = quality_figures(result_->input);
  figures["after"] = quality_figures(shown);
  const Inspection& inspection = assessment().inspection;
  report_tests(inspection.tests_at_rest, result_->input_faces, figures["before"]);
  report_tests(inspection.tests, inspection.faces, figures["after"]);
  figures["boundary_error"] = shown.boundary_error;
  figures["drawn_back"] = result_->drawn_back;
  figures["shape_parameter"] = result_->shape_parameter;
  figures["condition_number"] = result_->condition_number;
  figures["update_scale"] = result_->update_scale;
  figures["data_sites"] = count(result_->sites);
  figures["best_iteration"] = result_->best_iteration;
  figures["converged"] = result_->converged;
  figures["timed_out"] = result_->timed_out;
  figures["optimizer"] = optimizer_figures(result_->optimizer);
  figures["history"] = history_figures(*result_);
  report_roles(*result_, solver_->mesh(), solver_->partition(), figures);
  if (result_->layers) figures["layers"] = layer_figures(*result_->layers);
  figures["shown_iteration"] = iteration_;
  figures["worst_shape_preservation"] =
      std::min(worst_of(assessment().shape_preservation, solver_->partition()),
               worst_of(inspection.attached.shape_preservation, {}));
}

Json::Value curving_figures(const CurveResult& result) {
  Json::Value figures;
  figures["order"] = result.raised.order;
  figures["snap_distance"] = result.snap_distance;
  figures["curved_facets"] = Json::Int64{result.curved_facets};
  figures["boundary_facets"] = Json::Int64{result.boundary_facets};
  figures["interface_facets"] = Json::Int64{result.interface_facets};
  figures["target_scale"] = result.target_scale;
  figures["aligned"] = result.is_aligned;
  figures["distance_from_target"] = result.deviation.from_target;
  figures["unfitted_share"] = result.deviation.unfitted_share;
  figures["distance_before"] = result.deviation.before;
  figures["distance_at_nodes"] = result.deviation.at_nodes;
  figures["distance_between_nodes"] = result.deviation.between_nodes;
  return figures;
}

std::string stem_of_numbered(const std::string& array) {
  const std::size_t end = array.find_last_not_of("0123456789");
  if (end == std::string::npos || array[end] != '_' || array.size() < end + 4) return {};
  return array.substr(0, end);
}

}  // namespace rbfmesh::jobs
