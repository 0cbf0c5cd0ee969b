#include "Core/methods/flipping.h"

#include <algorithm>

#include "Core/mesh/flips.h"
#include "Core/support/error.h"

namespace rbfmesh {

Vec3 delaunay_normal(const Domain& domain, const Orientation& orientation) {
  if (domain.dimension == 2 && !orientation.plane_normal) {
    throw InvalidInput(
        "Delaunay needs triangles that lie in a plane before and after. Set Tessellation to Keep.");
  }
  return orientation.plane_normal.value_or(Vec3::UnitZ());
}

bool flip_cells(const Domain& domain, const std::vector<PointRole>& roles, Recorder& recorder,
                Snapshot& now) {
  report_progress("Flipping", 0.9);
  Flags held(roles.size());
  for (Index point = 0; point < count(held); ++point)
    held[point] = roles[point] == PointRole::Given || roles[point] == PointRole::Fixed ||
                  roles[point] == PointRole::Rigid;
  // An interface has given points inside the mesh; a side between boundary points is none.
  Flags inner = held;
  for (const Index point : domain.boundary.mesh_points) inner[point] = 0;
  for (const Index point : domain.boundary.mesh_points) {
    const Span<Index> around = domain.connectivity.neighbours[point];
    held[point] &=
        std::any_of(around.begin(), around.end(), [&](Index other) { return inner[other]; });
  }
  FlipResult flipped = improve_by_flips(domain.mesh(), now.iterate.points, now.orientation.signs,
                                        delaunay_normal(domain, now.orientation), held);
  if (flipped.flips == 0) return false;
  flipped.mesh.points = domain.rest();
  now = recorder.measure(std::move(now.iterate.points), std::move(now.iterate.shape_parameter),
                         std::make_shared<const Mesh>(std::move(flipped.mesh)));
  now.iterate.cell_origins = std::move(flipped.origins);
  recorder.record(Stage::Flip, now);
  return true;
}

}  // namespace rbfmesh
