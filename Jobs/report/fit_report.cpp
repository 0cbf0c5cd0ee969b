#include "Jobs/report/fit_report.h"

#include "Core/support/error.h"

namespace rbfmesh::jobs {

void report_fit(const FitResult& result, Report& report) {
  Json::Value& figures = report.figures["fit"];
  figures["target_scale"] = result.target_scale;
  figures["old_faces"] = result.old_faces;
  figures["new_faces"] = result.new_faces;
  figures["paired_faces"] = result.pairs;
  figures["changed_faces"] = result.changed_pairs;
  figures["fitted_facets"] = Json::Int64{result.fitted_facets};
  figures["moved_nodes"] = Json::Int64{result.moved_nodes};
  figures["distance_before"] = result.deviation.before;
  figures["distance_at_nodes"] = result.deviation.at_nodes;
  figures["distance_from_target"] = result.deviation.from_target;
  figures["furthest"] = coordinates_of(result.deviation.furthest);
  figures["missed"] = result.miss ? coordinates_of(result.miss->place) : Json::Value();
  if (!result.miss) return;
  const auto& [where, distance, cause, is_of_topology] = *result.miss;
  const std::string message =
      text("The mesh is not the shape of the target: ", cause, " near ", place(where),
           distance > 0 ? text(", with a gap of up to ", distance) : "",
           ". Colour by TargetDistance to see it. ",
           is_of_topology ? "A change of topology needs a new mesh."
                          : "Give the source, the patches or landmarks, or refine the mesh there.");
  if (report.status != Outcome::Valid) return report.warnings.push_back(message);
  report.status = Outcome::Missed;
  report.message = message;
}

}  // namespace rbfmesh::jobs
