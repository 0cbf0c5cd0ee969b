#include "Jobs/design/design_job.h"

#include <cmath>

#include "Core/rbf/sites.h"

namespace rbfmesh::jobs {
namespace {

Settings settings_of(const Design& design) {
  Settings settings;
  design.apply_to(settings);
  return settings;
}

DesignTargets targets_on(const SolverMesh& mesh, const Design& design, const Settings& settings) {
  PatchFinder finder(mesh, settings.options.adapt.feature_angle);
  return {design,
          {[&](const std::vector<std::string>& patches) { return finder.pick(patches); },
           [&](const std::vector<std::int64_t>& ids) { return positions_of(mesh.points(), ids); }}};
}

/// The greatest share of the way, up to 1, for which `holds`; 0 does. It starts with `first`, and
/// goes up from there, since a motion that is far too large takes long to give up on.
double furthest_share(double first, const std::function<bool(double)>& holds) {
  double good = 0, bad = std::min(first, 1.0);
  for (; holds(bad); bad = std::min(2 * bad, 1.0)) {
    if ((good = bad) == 1) return 1;
  }
  while (bad - good > 0.02 * bad && bad > 1e-9 * first) {
    const double middle = good > 0 ? (good + bad) / 2 : bad / 4;
    (holds(middle) ? good : bad) = middle;
  }
  return good;
}

}  // namespace

DesignJob::DesignJob(const std::shared_ptr<const SolverMesh>& mesh, const Design& design,
                     Monitor* monitor)
    : settings_(settings_of(design)),
      motions_(targets_on(*mesh, design, settings_)),
      morph_(mesh, motions_.ids(), settings_, monitor) {}

JobResult DesignJob::run(const Values& values, Monitor* monitor) {
  const Points targets = motions_.targets(values);
  last_.reset();
  JobResult result = morph_.run(targets, monitor);
  last_ = values;
  is_at_last_ = true;
  Json::Value& matching = result.report.figures["matching"];
  matching = matching_figures("ids", "", matching["points"].asInt64(), "by their patches.");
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
  const Design& design = motions_.design();
  Values values = last_.value_or(design.rest_values()), unit(values.size(), 0);
  const double start = values.at(value);
  is_at_last_ = false;
  in_range("The least shape", least_shape, 0.0, 1.0);
  const auto is_sound = [&](const Report& found) {
    return !found.is_faulty() &&
           (least_shape == 0 ||
            found.figures["worst_shape_preservation"].asDouble() >= least_shape);
  };
  const Points targets = motions_.targets(values);
  const Report report = morph_.run(targets, monitor).report;
  if (!is_sound(report)) {
    throw InvalidInput(text(
        "There is no range, since the values that it would start from give ",
        report.is_faulty() ? "no valid mesh. " + report.message : "a cell below the least shape."));
  }

  const NamedMotion* motion = design.motions.data();
  for (Index left = value; left >= motion->value_count();) left -= motion++->value_count();
  const bool is_scale = std::holds_alternative<Scale>(motion->kind);
  unit[value] = 1;
  const Points speeds = motions_.jvp(values, unit);
  const double speed = parallel_max(count(speeds), 0, [&](Index k) { return speeds[k].norm(); });
  const double size = report.figures["mesh"]["size"].asDouble();
  const double most = is_scale ? std::log(100.0)
                      : std::holds_alternative<Rotate>(motion->kind)
                          ? 360
                          : 10 * size / std::max(speed, 1e-3);
  const double first = 0.05 * std::max(diameter(targets), 1e-3 * size) / (speed * most + 1e-300);
  const auto end_towards = [&](double sign) {
    const auto at = [&](double share) {
      return is_scale ? start * std::exp(sign * share * most) : start + sign * share * most;
    };
    return at(furthest_share(first, [&](double share) {
      values[value] = at(share);
      return is_sound(morph_.run(motions_.targets(values), monitor).report);
    }));
  };
  return {end_towards(-1), end_towards(1)};
}

}  // namespace rbfmesh::jobs
