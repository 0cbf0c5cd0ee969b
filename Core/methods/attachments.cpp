#include "Core/methods/attachments.h"

#include "Core/methods/beam_spacing.h"
#include "Core/methods/fine_level.h"
#include "Core/quality/inspector.h"
#include "Core/warp/body_motion.h"

namespace rbfmesh {
namespace {

bool optimize_shells(const Mesh& shells, const Flags& is_held, const AdaptOptions& outer,
                     const Budget& budget, Points& points) {
  const Domain domain(shells, {}, {Criterion::FiniteElement});
  const Reference reference = reference_of(outer);
  const Rated rated = std::make_shared<RatedMesh>(domain, points, reference);
  if (reference == Reference::Rest &&
      rated->worst.value >= outer.goal().value_or(kTuning.most_goal) + kTuning.smoothing)
    return true;

  Targets targets;
  for (Index point = 0; point < count(points); ++point) {
    if (is_held[point] && !domain.connectivity.cells_of_point[point].empty())
      targets.ids.push_back(point);
  }
  if (targets.ids.empty()) targets.ids.push_back(shells.cells[0][0]);
  targets.positions = select(points, targets.ids);
  const GivenPoints given = gather_given(domain, targets);
  AdaptOptions options;
  options.unlisted_boundary = UnlistedBoundary::Follow;
  options.feature_angle = outer.feature_angle;
  const ConstraintMap map(domain, given, options);
  const WallLayers layers(domain, map);
  const Placement placement(map, map.anchors.with_targets(given.targets));

  Recorder recorder(domain, map.anchors, given.targets, 0);
  Snapshot now = recorder.measure(points, {});
  recorder.record(Stage::Interpolate, now);
  const double scale = std::max(BodyScale(given.rest, given.targets).value(), 1e-12);
  const Problem problem{domain, placement, {layers}, scale, reference, outer.goal()};
  const bool converged = FineLevel(problem, recorder, now, rated, {}, budget).converged();
  points = std::move(now.iterate.points);
  return converged;
}

}  // namespace

bool improve_attachments(const Domain& domain, const AnchorSet& anchors,
                         const AdaptOptions& options, const Budget& budget, Points& points) {
  const AttachedCells& attached = *domain.inspector->attached();
  const Attachments& elements = attached.elements();
  Flags is_anchor(points.size());
  for (Index point = 0; point < count(points); ++point)
    is_anchor[point] = anchors.of_point[point] != kNone;
  auto [positions, is_held] = attached.gather(points, is_anchor);

  const bool converged = elements.shells.cell_count() == 0 ||
                         optimize_shells(elements.shells, is_held, options, budget, positions);
  for (const Index point : elements.shells.cells.values) is_held[point] = 1;
  space_beams(elements.beams, elements.shells.points, is_held, positions);

  for (Index k = 0; k < count(positions); ++k) {
    const Index point = elements.mesh_points[k];
    if (point != kNone && !is_anchor[point] && domain.connectivity.cells_of_point[point].empty())
      points[point] = positions[k];
  }
  return converged;
}

}  // namespace rbfmesh
