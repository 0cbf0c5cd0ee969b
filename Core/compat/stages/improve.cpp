#include "Core/stages/improve.h"

#include <algorithm>

#include "Core/mesh/flips.h"
#include "Core/optimize/lift.h"
#include "Core/optimize/untangle.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

void optimize(const Domain& domain, const Constraints& constraints, Reference reference,
              double good_shape, History& history, Smoothed& state) {
  const Points& start = state.step.iterate.points;
  const bool against_rest = reference == Reference::Rest;
  MeanRatios ratios =
      against_rest && state.step.ratios ? *state.step.ratios : domain.ratios_at(start, reference);
  const Workspace workspace(domain, constraints, reference, start, std::move(ratios.stretch));
  Standing standing = workspace.standing(parallel_copy(start), domain.orientation_at(start),
                                         std::move(ratios.worst), state.step.validity);
  const auto record = [&](Stage stage) {
    Iterate& before = state.step.iterate;
    if (!domain.partition.any(standing.points != before.points)) return;
    Step step =
        history.measure(standing.points, std::move(before.shape_parameter), before.retessellated);
    step.iterate.cell_origins = std::move(before.cell_origins);
    step.validity = standing.validity;
    state.iteration = history.record(stage, step);
    state.step = std::move(step);
  };
  if (standing.invalid > 0) {
    standing = untangle(workspace, standing);
    record(Stage::Untangle);
  }
  standing = lift(workspace, std::move(standing), good_shape);
  record(Stage::Optimize);
}

void flip(const Domain& domain, const Constraints& constraints, const AdaptOptions& options,
          History& history, Smoothed& state) {
  report_progress("Flipping", 0.9);
  const Orientation orientation = state.step.orientation;
  if (domain.dimension == 2 && !orientation.plane_normal) {
    throw InvalidInput(
        "Delaunay needs triangles that lie in a plane before and after. Set Tessellation to Keep.");
  }
  Flags held(constraints.roles.size());
  for (Index point = 0; point < count(held); ++point)
    held[point] = constraints.roles[point] == Role::Held;
  // An interface has given points inside the mesh; a side between boundary points is none.
  Flags inner = held;
  for (const Index point : domain.boundary.mesh_points) inner[point] = 0;
  for (const Index point : domain.boundary.mesh_points) {
    const Span<Index> around = domain.connectivity.neighbours[point];
    held[point] &=
        std::any_of(around.begin(), around.end(), [&](Index other) { return inner[other]; });
  }
  Iterate& before = state.step.iterate;
  FlipResult flipped = improve_by_flips(domain.mesh(), before.points, orientation.signs,
                                        orientation.plane_normal.value_or(Vec3::UnitZ()), held);
  if (flipped.flips == 0) return;
  flipped.mesh.points = domain.rest();
  Step step = history.measure(std::move(before.points), std::move(before.shape_parameter),
                              std::make_shared<const Mesh>(std::move(flipped.mesh)));
  step.iterate.cell_origins = std::move(flipped.origins);
  state.iteration = history.record(Stage::Flip, step);
  state.step = std::move(step);
  const bool wanted =
      options.optimization == Optimization::IdealShape || state.step.summary.inverted_cells > 0;
  if (options.optimization == Optimization::Off || !wanted) return;
  // New cells have no rest shape to keep, so they aim at regular ones.
  Domain retessellated(*state.step.iterate.retessellated, {});
  retessellated.orientation.signs.assign(retessellated.mesh().cell_count(), 1);
  optimize(retessellated, constraints, Reference::Regular, options.good_shape, history, state);
}

}  // namespace rbfmesh
