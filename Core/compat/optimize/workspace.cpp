#include "Core/optimize/workspace.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

Lists corner_triangles(const Mesh& mesh) {
  Lists triangles;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> nodes = mesh.cells[cell];
    for (int k = 2; k < mesh.side_count(cell); ++k)
      triangles.push_back({nodes[0], nodes[k - 1], nodes[k]});
  }
  return triangles;
}

}  // namespace

Flags both(Flags a, const Flags& b) {
  std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::bit_and<>());
  return a;
}

Workspace::Workspace(const Domain& domain, const Constraints& constraints, Reference reference,
                     const Points& start, std::vector<double> sizes)
    : domain_(domain),
      constraints_(constraints),
      reference_(reference),
      sizes_(std::move(sizes)),
      mesh_work_(domain.connectivity.samples.work(domain.partition)) {
  // A cell that interpolation crushed to a point has no size of its own to keep.
  const double greatest = domain.partition.max(
      parallel_max(count(sizes_), 1e-100, [&](Index cell) { return sizes_[cell]; }));
  const double floor = (reference == Reference::Rest ? 1e-3 : 1e-12) * greatest;
  for (double& size : sizes_) size = std::max(size, floor);
  if (domain.orientation_at(start).shell_normals.empty()) return;
  shell_ = Track(start, corner_triangles(domain.mesh()));
  shell_home_ = start[domain.mesh().cells[0][0]];
  shell_offsets_.resize(start.size());
  parallel_for(
      count(start),
      [&](Index point) {
        shell_offsets_[point] = start[point] - shell_->slide(shell_home_, start[point]).point;
      },
      256);
}

Track::Foot Workspace::slide(Index point, const Vec3& wanted) const {
  if (constraints_.roles[point] == Role::Slides) {
    return constraints_.tracks[constraints_.track_of[point]].slide(domain_.rest()[point], wanted);
  }
  Track::Foot foot = shell_->slide(shell_home_, wanted - shell_offsets_[point]);
  foot.point += shell_offsets_[point];
  return foot;
}

Flags Workspace::movable(bool following) const {
  Flags flags(constraints_.roles.size());
  parallel_for(count(flags), [&](Index point) {
    const Role role = constraints_.roles[point];
    flags[point] = role != Role::Held && !domain_.connectivity.cells_of_point[point].empty() &&
                   (following || role != Role::Follows);
  });
  return flags;
}

Flags Workspace::cells_of(const Flags& points) const {
  const Lists& cells = domain_.mesh().cells;
  Flags flags(cells.size());
  parallel_for(cells.size(), [&](Index cell) {
    flags[cell] = std::any_of(cells[cell].begin(), cells[cell].end(),
                              [&](Index point) { return points[point]; });
  });
  return flags;
}

Flags Workspace::points_near(const Flags& cells, int rings) const {
  const Lists& cells_of_point = domain_.connectivity.cells_of_point;
  Flags reached = cells, near(cells_of_point.size(), 0), passed(cells_of_point.size(), 0);
  std::vector<Index> front;
  for (Index cell = 0; cell < count(cells); ++cell) {
    if (cells[cell] && domain_.partition.owns_cell(cell)) front.push_back(cell);
  }
  for (int ring = 0; ring < rings && domain_.partition.any(!front.empty()); ++ring) {
    check_cancelled();
    for (const Index cell : front) {
      for (const Index point : domain_.mesh().cells[cell]) near[point] = 1;
    }
    domain_.partition.unite(near);
    front.clear();
    for (Index point = 0; point < count(near); ++point) {
      if (near[point] == passed[point]) continue;
      passed[point] = 1;
      for (const Index cell : cells_of_point[point]) {
        if (reached[cell] || !domain_.partition.owns_cell(cell)) continue;
        reached[cell] = 1;
        front.push_back(cell);
      }
    }
  }
  return near;
}

Standing Workspace::measure(Points points) const {
  Orientation orientation = domain_.orientation_at(points);
  std::vector<double> shape =
      mean_ratios(domain_.connectivity.samples, domain_.rest(), points, orientation, reference_)
          .worst;
  Validity validity = certify(domain_.mesh(), points, orientation);
  return standing(std::move(points), std::move(orientation), std::move(shape), std::move(validity));
}

Standing Workspace::standing(Points points, Orientation orientation, std::vector<double> shape,
                             Validity validity) const {
  Standing standing;
  standing.orientation = std::move(orientation);
  standing.shape = std::move(shape);
  standing.validity = std::move(validity);
  standing.worst = domain_.least(standing.shape);
  standing.invalid = domain_.count_cells([&](Index cell) { return standing.is_invalid(cell); });
  standing.points = std::move(points);
  return standing;
}

}  // namespace rbfmesh
