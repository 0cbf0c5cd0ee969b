#include "Core/methods/attachments.h"

#include "Core/methods/beam_spacing.h"
#include "Core/methods/optimization.h"
#include "Core/quality/inspector.h"

namespace rbfmesh {
namespace {

bool optimize_shells(const Mesh& shells, const Flags& is_held, const AdaptOptions& outer,
                     Points& points) {
  const Domain domain(shells, {}, {Criterion::FiniteElement});
  const Reference reference =
      outer.optimization == Optimization::IdealShape ? Reference::Regular : Reference::Rest;
  const Flags valid = certify(shells, points, domain.orientation_at(points)).valid;
  if (reference == Reference::Rest && std::count(valid.begin(), valid.end(), 0) == 0 &&
      domain.least(domain.ratios_at(points).worst) >= outer.good_shape)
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
  const Warp warp(domain, map, false);
  const Placement placement(map, map.anchors.with_targets(given.targets));

  Recorder recorder(domain, map.anchors, given.targets, 0);
  Snapshot now = recorder.measure(points, {});
  recorder.record(Stage::Interpolate, now);
  const bool converged =
      optimize_mesh({domain, placement, warp, reference, outer.good_shape}, recorder, now);
  points = std::move(now.iterate.points);
  return converged;
}

}  // namespace

bool improve_attachments(const Domain& domain, const AnchorSet& anchors,
                         const AdaptOptions& options, Points& points) {
  const AttachedCells& attached = *domain.inspector->attached();
  const Attachments& elements = attached.elements();
  Flags is_anchor(points.size());
  for (Index point = 0; point < count(points); ++point)
    is_anchor[point] = anchors.of_point[point] != kNone;
  auto [positions, is_held] = attached.gather(points, is_anchor);

  const bool converged = elements.shells.cell_count() == 0 ||
                         optimize_shells(elements.shells, is_held, options, positions);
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
