#include "Core/curving/curve.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "Core/constraints/replicated_points.h"
#include "Core/curving/fitting.h"
#include "Core/curving/periodic_nodes.h"
#include "Core/curving/pinch.h"
#include "Core/curving/progress.h"
#include "Core/curving/units.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// A curved cell is judged by how its Jacobian varies, which takes a high goal. Curving stretches
/// the wall's own faces about this much, so little is gained beyond it.
constexpr double kGoodCurvedShape = 0.9;

void validate(const CurveOptions& options) {
  validate(options.adapt);
  if (options.target_scale) validate_scale(*options.target_scale);
  if (options.snap_distance &&
      !(*options.snap_distance > 0 && std::isfinite(*options.snap_distance))) {
    throw InvalidInput(text("The snap distance is ", *options.snap_distance,
                            "; use a positive length, or leave it automatic."));
  }
  if (options.adapt.method != Method::Robust) {
    throw InvalidInput("Curving needs the Robust method, which keeps the boundary exact.");
  }
  if (options.order > 1 && options.adapt.tessellation == Tessellation::Delaunay) {
    throw InvalidInput("Curved cells cannot be flipped. Keep the tessellation, or use order 1.");
  }
}

AdaptOptions interior_options(AdaptOptions interior, int order, const Given& given) {
  interior.unlisted_boundary = given.unlisted;
  if (order == 1) return interior;
  interior.maximum_iterations = 0;
  interior.finishing.may_straighten = true;
  interior.finishing.blends_inner_nodes = order > 2 && given.is_rough;
  interior.rough_motion = given.is_rough;
  // The last pass does that better, and leaves the cells that are good as smooth as they were.
  if (!interior.finishing.shape_error)
    interior.least_goal = std::max(interior.least_goal, kGoodCurvedShape);
  return interior;
}

std::string easing_warning(const Target& target, const Projection& projection,
                           const std::vector<Index>& eased) {
  double greatest = -1;
  Vec3 where = Vec3::Zero();
  for (const Index point : eased) {
    const double distance = target.greatest_distance({&projection.positions[point], 1}, 0);
    if (distance > greatest) where = projection.positions[point];
    greatest = std::max(greatest, distance);
  }
  return text(eased.size(), " nodes stop short of the target, by up to ", greatest, " near ",
              place(where), ", since it would fold their cells, which have several sides on it. ",
              "Split those cells, or set Optimization to Off to put every node on the target.");
}

void describe(const Fitting& fitting, const Projection& projection, CurveResult& result) {
  const Wall& wall = *fitting.wall;
  const Coverage& coverage = fitting.coverage;
  result.is_aligned = fitting.is_aligned();
  result.on_target.assign(result.raised.mesh.point_count(), 0);
  for (Index point = 0; point < count(wall.points); ++point) {
    if (wall.patches.of_point[point].empty()) continue;
    const Index here = wall.boundary.mesh_points[point];
    if (here != kNone) result.on_target[here] = projection.on_target[point];
    result.snap_distance =
        std::max(result.snap_distance, (projection.positions[point] - fitting.rest[point]).norm());
  }
  result.boundary_facets = result.adapter->boundary().facet_count();
  for (Index facet = 0; facet < wall.facet_count(); ++facet)
    (wall.is_interface[facet] ? result.interface_facets : result.curved_facets) +=
        coverage.on_target[facet];
  if (const Deviation& deviation = result.deviation; deviation.unfitted_share > 0) {
    result.adapted.warnings.push_back(
        text("Nothing was fitted to ", std::setprecision(3), 100 * deviation.unfitted_share,
             "% of the target, which lies up to ", deviation.from_target,
             " from the fitted faces, near ", place(deviation.furthest),
             ". If it is meant to reach beyond the mesh, Clip it to the mesh; if not, raise Snap "
             "Distance",
             result.raised.order > 1 ? ", and fit the mesh at Order 1 first." : "."));
  }
  if (coverage.passed_over.empty()) return;
  const Index furthest =
      *std::max_element(coverage.passed_over.begin(), coverage.passed_over.end(),
                        [&](Index a, Index b) { return coverage.gaps[a] < coverage.gaps[b]; });
  result.adapted.warnings.push_back(
      text(coverage.passed_over.size(), " boundary facets face the target but stay as they are, ",
           "since they are much further from it than the rest: up to ", coverage.gaps[furthest],
           " near ", place(wall.centre(furthest)), ". Set the snap distance to include them."));
}

}  // namespace

CurveResult curve(const Mesh& mesh, const Surface& target, const CurveOptions& options,
                  const Partition& partition, const Execution& execution) {
  CurveResult result;
  const Deadline clock;
  execute(execution, [&] {
    validate(options);
    validate(mesh);
    if (!partition.any(mesh.cell_count() > 0)) {
      throw InvalidInput("The mesh has no cells. Give a volume mesh or a planar one.");
    }
    const auto dimension = static_cast<int>(partition.max(mesh.dimension()));
    Surface surface = merge_surface(target, dimension, partition.ranks());

    report_progress("Raise the order", 0);
    result.raised = raise_order(mesh, options.order, options.family, partition);
    const auto adapter = std::make_shared<Adapter>(result.raised.mesh, result.raised.partition,
                                                   options.discretization, Execution());
    result.adapter = adapter;

    std::vector<std::string> warnings;
    result.target_scale =
        convert_units(surface, "target", adapter->boundary(), options.target_scale, warnings);
    report_progress("Project", kPreparationShare / 2);
    const Fitting fitting(mesh, result.raised, *adapter, surface, options);
    const Target& shape = *fitting.target;
    Projection projection =
        project(*fitting.wall, shape, fitting.coverage, options.adapt.feature_angle);
    std::vector<Index> eased;
    if (options.order > 1 && options.adapt.optimization != Optimization::Off &&
        !projection.sliding) {
      eased = ease_pinched_cells(result.raised, *fitting.wall, projection);
    }
    AdaptOptions asked = options.adapt;
    if (options.conditions_of) asked.conditions = options.conditions_of(*adapter);
    // An interface that is not fitted must bend with the wall beside it.
    asked.conditions.interfaces.clear();
    match_periodic_nodes(result.raised, *fitting.wall, asked, projection);
    const auto on_wall = [&](const Points& points) {
      return positions_of(fitting.wall->boundary, result.raised.partition, points);
    };
    if (options.order > 1 && projection.sliding) {
      asked.finishing.sliding = projection.sliding;
      asked.finishing.shape_error = [&](const Points& points) {
        return distance_between_nodes(*fitting.wall, shape, fitting.coverage, on_wall(points),
                                      result.raised.partition);
      };
    }

    const Given given = given_of(fitting, projection, options.adapt.unlisted_boundary);
    result.adapted = run_remaining(*adapter, given.targets,
                                   interior_options(asked, options.order, given), clock, execution);
    result.adapted.warnings.insert(result.adapted.warnings.end(), warnings.begin(), warnings.end());
    result.deviation = deviation_of(fitting, result.raised, on_wall(result.adapted.result().points),
                                    surface.exact ? 0 : surface.tolerance);
    describe(fitting, projection, result);
    if (!eased.empty()) result.adapted.warnings.push_back(easing_warning(shape, projection, eased));
    result.snap_distance = options.snap_distance.value_or(result.snap_distance);
  });
  return result;
}

}  // namespace rbfmesh
