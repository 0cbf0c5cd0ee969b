#include "Jobs/design/value_range.h"

#include <cmath>

#include "Core/rbf/sites.h"
#include "Core/support/parallel.h"

namespace rbfmesh::jobs {
namespace {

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

std::pair<double, double> find_range(const DesignTargets& motions, Values values, Index value,
                                     double least_shape,
                                     const std::function<Report(const Values&)>& morph,
                                     Communicator* ranks) {
  const Design& design = motions.design();
  Values unit(values.size(), 0);
  const double start = values.at(value);
  in_range("The least shape", least_shape, 0.0, 1.0);
  const auto is_sound = [&](const Report& found) {
    return !found.is_faulty() && found.figures["failed_checks"].empty() &&
           (least_shape == 0 ||
            found.figures["worst_shape_preservation"].asDouble() >= least_shape);
  };
  const Points targets = all_gather(ranks, motions.targets(values));
  const Report report = morph(values);
  if (!is_sound(report)) {
    throw InvalidInput(text(
        "There is no range, since the values that it would start from give ",
        report.is_faulty() ? "no valid mesh. " + report.message
        : !report.figures["failed_checks"].empty()
            ? "a mesh that fails a check. " + report.figures["failed_checks"].begin()->asString()
            : "a cell below the least shape."));
  }

  const NamedMotion* motion = design.motions.data();
  for (Index left = value; left >= motion->value_count();) left -= motion++->value_count();
  const bool is_positive = motion->is_positive();
  unit[value] = 1;
  const Points speeds = all_gather(ranks, motions.jvp(values, unit));
  const double speed = (is_positive ? start : 1) *
                       parallel_max(count(speeds), 0, [&](Index k) { return speeds[k].norm(); });
  const double size = report.figures["mesh"]["size"].asDouble();
  const double most = is_positive ? std::log(100.0)
                      : std::holds_alternative<Rotate>(motion->kind)
                          ? 360
                          : 10 * size / std::max(speed, 1e-3);
  const double first = 0.05 * std::max(diameter(targets), 1e-3 * size) / (speed * most + 1e-300);
  const auto end_towards = [&](double sign) {
    const auto at = [&](double share) {
      return is_positive ? start * std::exp(sign * share * most) : start + sign * share * most;
    };
    return at(furthest_share(first, [&](double share) {
      values[value] = at(share);
      try {
        motions.targets(values);
      } catch (const InvalidInput&) {
        return false;  // faces no longer meet
      }
      return is_sound(morph(values));
    }));
  };
  return {end_towards(-1), end_towards(1)};
}

}  // namespace rbfmesh::jobs
