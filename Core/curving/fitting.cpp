#include "Core/curving/fitting.h"

#include "Core/curving/alignment.h"
#include "Core/curving/unfitted.h"

namespace rbfmesh {

Fitting::Fitting(const Mesh& input, const RaisedMesh& raised, const Adapter& adapter,
                 const Surface& surface, const CurveOptions& options)
    : candidates(options.fit_interfaces
                     ? find_candidates(raised.mesh, raised.partition, adapter.boundary())
                     : Candidates{adapter.boundary(), Flags(adapter.boundary().facet_count(), 0)}),
      rest(candidates.facets.points) {
  const double angle = options.adapt.feature_angle;
  const auto make_wall = [&] {
    wall.emplace(input, raised, adapter.orientation(), candidates.facets, candidates.is_interface,
                 angle);
  };
  const auto cover = [&] {
    face_interfaces(*target, *wall);
    coverage = find_coverage(*wall, *target, options.order, options.snap_distance);
  };
  make_wall();
  if (std::optional<Points> aligned = align(*wall, surface, options.order, options.snap_distance)) {
    candidates.facets.points = std::move(*aligned);
    make_wall();
  }
  target.emplace(surface, *wall, angle);
  cover();
  if (!candidates.has_interfaces()) return;
  candidates = without_idle_interfaces(*wall, coverage);
  make_wall();
  cover();
}

Given given_of(const Fitting& fitting, const Projection& projection, UnlistedBoundary rule) {
  const Wall& wall = *fitting.wall;
  Given given = given_points(wall, fitting.coverage, projection, rule);
  if (!fitting.is_aligned()) return given;
  // What the target does not cover of a body goes with the rest of it.
  given.is_rough = false;
  for (Index point = 0; point < count(wall.points); ++point) {
    if (wall.points[point] == fitting.rest[point] || wall.patches.of_point[point].empty() ||
        wall.boundary.mesh_points[point] == kNone)
      continue;
    given.targets.ids.push_back(wall.boundary.mesh_points[point]);
    given.targets.positions.push_back(projection.positions[point]);
  }
  return given;
}

Deviation deviation_of(const Fitting& fitting, const RaisedMesh& raised, const Points& positions,
                       double tolerance) {
  Deviation deviation = measure_deviation(*fitting.wall, *fitting.target, fitting.coverage,
                                          fitting.rest, positions, raised.partition);
  measure_from_target(raised.mesh, *fitting.wall, *fitting.target, fitting.coverage, positions,
                      raised.partition, deviation);
  for (double* distance : {&deviation.at_nodes, &deviation.between_nodes, &deviation.from_target})
    *distance += tolerance;
  return deviation;
}

}  // namespace rbfmesh
