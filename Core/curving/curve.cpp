#include "Core/curving/curve.h"

#include <algorithm>
#include <cmath>

#include "Core/curving/given.h"
#include "Core/curving/pinch.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// The share of the progress bar that comes before the Adapter's.
constexpr double kProjectionShare = 0.2;
/// Curving stretches the wall's own faces about this much, so little is gained beyond it.
constexpr double kGoodCurvedShape = 0.9;

/// Shows the Adapter's progress as the rest of the job's.
class RemainingProgress : public Monitor {
 public:
  explicit RemainingProgress(Monitor* outer) : outer_(outer) {}
  void progress(const std::string& stage, double fraction) override {
    outer_->progress(stage, kProjectionShare + (1 - kProjectionShare) * fraction);
  }
  bool cancelled() override { return outer_->cancelled(); }

 private:
  Monitor* outer_;
};

void validate(const CurveOptions& options) {
  validate(options.adapt);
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

AdaptOptions interior_options(const CurveOptions& options, const Given& given) {
  AdaptOptions interior = options.adapt;
  interior.unlisted_boundary = given.unlisted;
  if (options.order == 1) return interior;
  interior.maximum_iterations = 0;
  interior.rough_motion = given.is_rough;
  interior.good_shape = std::min(interior.good_shape, kGoodCurvedShape);
  return interior;
}

std::string easing_warning(const Target& target, const Projection& projection,
                           const std::vector<Index>& eased) {
  double greatest = -1;
  Vec3 where = Vec3::Zero();
  for (const Index point : eased) {
    const double distance = target.tree().nearest(projection.positions[point]).distance;
    if (distance > greatest) where = projection.positions[point];
    greatest = std::max(greatest, distance);
  }
  return text(eased.size(), " nodes stop short of the target, by up to ", greatest, " near ",
              place(where), ", since it would fold their cells, which have several sides on it. ",
              "Split those cells, or set Optimization to Off to put every node on the target.");
}

void describe(const Wall& wall, const Coverage& coverage, const Projection& projection,
              CurveResult& result) {
  result.on_target.assign(result.raised.mesh.point_count(), 0);
  for (Index point = 0; point < count(wall.points); ++point) {
    const Index here = wall.boundary.mesh_points[point];
    if (here != kNone) result.on_target[here] = projection.on_target[point];
    result.snap_distance =
        std::max(result.snap_distance, (projection.positions[point] - wall.points[point]).norm());
  }
  result.boundary_facets = wall.facet_count();
  result.curved_facets = std::count(coverage.on_target.begin(), coverage.on_target.end(), 1);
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
  execute(execution, [&] {
    validate(options);
    validate(mesh);
    if (!partition.any(mesh.cell_count() > 0)) {
      throw InvalidInput("The mesh has no cells. Give a volume mesh or a planar one.");
    }
    const double feature_angle = options.adapt.feature_angle;
    const auto dimension = static_cast<int>(partition.max(mesh.dimension()));
    Surface surface = merge_surface(target, dimension, partition.ranks());

    report_progress("Raise the order", 0);
    result.raised = raise_order(mesh, options.order, options.family, partition);
    const auto adapter = std::make_shared<Adapter>(result.raised.mesh, result.raised.partition);
    result.adapter = adapter;

    report_progress("Project", kProjectionShare / 2);
    const Wall wall(mesh, result.raised, adapter->boundary(), feature_angle);
    const Target shape(std::move(surface), wall, feature_angle);
    const Coverage coverage = find_coverage(wall, shape, options.order, options.snap_distance);
    Projection projection = project(wall, shape, coverage, feature_angle);
    std::vector<Index> eased;
    if (options.order > 1 && options.adapt.optimization != Optimization::Off) {
      eased = ease_pinched_cells(result.raised, wall, projection);
    }
    result.deviation = measure_deviation(wall, shape, coverage, projection.positions, partition);

    const Given given = given_points(wall, coverage, projection, options.adapt.unlisted_boundary);
    RemainingProgress remaining(execution.monitor);
    result.adapted = adapter->run(given.targets, interior_options(options, given),
                                  {execution.monitor != nullptr ? &remaining : nullptr, {}});
    describe(wall, coverage, projection, result);
    if (!eased.empty()) result.adapted.warnings.push_back(easing_warning(shape, projection, eased));
    result.snap_distance = options.snap_distance.value_or(result.snap_distance);
  });
  return result;
}

}  // namespace rbfmesh
