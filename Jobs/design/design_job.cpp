#include "Jobs/design/design_job.h"

#include "Jobs/design/value_range.h"

namespace rbfmesh::jobs {
namespace {

/// Adds their conditions to the `settings`.
DesignTargets targets_on(const SolverMesh& mesh, const Design& design, Settings& settings) {
  PatchFinder finder(mesh, settings.options.adapt.feature_angle);
  DesignTargets motions(
      design,
      {[&](const std::vector<std::string>& patches) { return finder.pick(patches); },
       [&](const std::vector<std::int64_t>& ids) { return positions_of(mesh.points(), ids); },
       [&](const std::string& patch) { return finder.facets(patch); },
       [&](Index point) { return finder.file_point(point); }, finder.index(), nullptr});
  settings.options.adapt.conditions.patches = motions.sliding_faces();
  return motions;
}

}  // namespace

DesignJob::DesignJob(const std::shared_ptr<const SolverMesh>& mesh, const Design& design,
                     Monitor* monitor)
    : settings_(design.settings()),
      motions_(targets_on(*mesh, design, settings_)),
      morph_(mesh, motions_.ids(), settings_, monitor) {}

JobResult DesignJob::run(const Values& values, Monitor* monitor) {
  const Points targets = motions_.targets(values);
  last_.reset();
  JobResult result = morph_.run(targets, monitor);
  last_ = values;
  is_at_last_ = true;
  result.report.figures["matching"] = design_matching_figures(count(targets));
  return result;
}

void DesignJob::return_to_last(Monitor* monitor) {
  if (!last_)
    throw InvalidInput("There is no derivative yet. Call the design with its values first.");
  if (!is_at_last_) run(Values(*last_), monitor);
}

Points DesignJob::jvp(const Values& changes, Monitor* monitor) {
  return_to_last(monitor);
  return morph_.jvp(motions_.jvp(last_.value(), changes), monitor);
}

Values DesignJob::vjp(const Points& point_gradients, Monitor* monitor) {
  return_to_last(monitor);
  return motions_.vjp(last_.value(), morph_.vjp(point_gradients, monitor));
}

std::pair<double, double> DesignJob::range(Index value, double least_shape, Monitor* monitor) {
  is_at_last_ = false;
  return find_range(
      motions_, last_.value_or(motions_.design().start_values()), value, least_shape,
      [&](const Values& values) { return morph_.run(motions_.targets(values), monitor).report; });
}

}  // namespace rbfmesh::jobs
