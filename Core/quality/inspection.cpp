#include "Core/quality/inspection.h"

#include "Core/mesh/adjacency.h"
#include "Core/quality/inspector.h"
#include "Core/quality/stacked_cells.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

ValidityReport check(const Mesh& mesh, const Points& positions,
                     const Discretization& discretization, const Partition& partition,
                     Baseline baseline) {
  report_progress("Orienting the cells", 0.2);
  Lists neighbours = side_neighbours(mesh, point_cells(mesh));
  const Boundary boundary = find_boundary(mesh, neighbours, partition);
  const bool moved = baseline == Baseline::Rest;
  const Orientation rest = moved ? intended_orientation(mesh, neighbours, partition)
                                 : consistent_orientation(mesh, neighbours, partition);
  const Orientation now = moved ? moved_orientation(mesh, rest, positions, partition) : rest;
  // The plies of a shell lie on each other, and a mesh that moves is excused what it had at rest.
  const bool may_stack = moved || partition.any(!rest.shell_normals.empty());
  Overlap stacked = may_stack ? Overlap() : find_stacked_cells(mesh, neighbours, partition);
  const Inspector::Subject subject{mesh, boundary, rest};
  const Inspector inspector(subject, partition, std::move(neighbours), discretization, baseline);
  report_progress("Certifying the cells", 0.6);
  ValidityReport report{inspector.certify(mesh, positions, now), {}};
  report.inspection = inspector.inspect(subject, positions, now, report.validity);
  if (stacked.faces > 0) report.inspection.overlap = std::move(stacked);
  return report;
}

}  // namespace

ValidityReport check_mesh(const Mesh& mesh, const Discretization& discretization,
                          const Partition& partition) {
  return check(mesh, mesh.points, discretization, partition, Baseline::None);
}

ValidityReport check_moved_mesh(const Mesh& mesh, const Points& positions,
                                const Discretization& discretization, const Partition& partition) {
  return check(mesh, positions, discretization, partition, Baseline::Rest);
}

}  // namespace rbfmesh
