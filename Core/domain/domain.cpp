#include "Core/domain/domain.h"

#include "Core/domain/reference_cells.h"
#include "Core/mesh/adjacency.h"
#include "Core/quality/inspector.h"
#include "Core/rbf/point_search.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

std::shared_ptr<const Mesh> checked(Mesh mesh, const Partition& partition) {
  validate(mesh);
  if (!partition.any(mesh.cell_count() > 0)) {
    throw InvalidInput(
        "The mesh has no 2D or 3D cells. Give a surface or volume mesh as the input.");
  }
  return std::make_shared<const Mesh>(std::move(mesh));
}

}  // namespace

Connectivity::Connectivity(std::shared_ptr<const Mesh> cells)
    : mesh(std::move(cells)),
      cells_of_point(point_cells(*mesh)),
      neighbours(point_neighbours(*mesh, cells_of_point)),
      ring_cells(cells_of_point, neighbours, mesh->cell_count()),
      samples(*mesh, Sampling::Report) {}

Domain::Domain(Mesh input, Partition share)
    : Domain(std::move(input), std::move(share), {Criterion::FiniteElement}, false) {}

Domain::Domain(Mesh input, Partition share, const Discretization& discretization)
    : Domain(std::move(input), std::move(share), discretization, true) {}

Domain::Domain(Mesh input, Partition share, const Discretization& discretization, bool mends)
    : partition(std::move(share)),
      connectivity(checked(std::move(input), partition)),
      dimension(static_cast<int>(partition.max(mesh().dimension()))),
      groups(nearby_groups(rest())) {
  measure_extent();
  Lists neighbours = side_neighbours(mesh(), connectivity.cells_of_point);
  boundary = find_boundary(mesh(), neighbours, partition);
  orientation = mends ? intended_orientation(mesh(), neighbours, partition)
                      : own_orientation(mesh(), partition);
  inspector =
      std::make_shared<Inspector>(Inspector::Subject{mesh(), boundary, orientation}, partition,
                                  std::move(neighbours), discretization, Baseline::Rest);
  rest_validity = inspector->certify(mesh(), rest(), orientation);
  if (mends) {
    references_ = std::make_shared<ReferenceCells>(*this);
    // A flat cell that cannot open is carried along.
    if (count_cells([&](Index cell) { return !can_be_valid(cell); }) > 0) {
      const std::vector<std::int8_t> own = own_orientation(mesh(), partition).signs;
      for (Index cell = 0; cell < mesh().cell_count(); ++cell) {
        if (own[cell] == 0 && !can_be_valid(cell)) orientation.signs[cell] = 0;
      }
    }
    if (!references_->is_plain())
      shape_samples_ = std::make_shared<SampledMesh>(sample(Sampling::Report, {}));
  }
  rest_quality = cell_quality(mesh(), connectivity.samples, rest(), orientation);
}

SampledMesh Domain::sample(Sampling sampling, const Flags& chosen) const {
  return references_ ? references_->sample(*this, sampling, chosen)
                     : SampledMesh(mesh(), sampling, chosen);
}

bool Domain::can_be_valid(Index cell) const {
  return rest_validity.valid[cell] || (references_ && references_->mends(cell));
}

bool Domain::is_reshaped(Index cell) const { return references_ && references_->replaces(cell); }

bool Domain::is_stray(Index point) const {
  if (!references_ || references_->is_plain()) return false;
  const Span<Index> cells = connectivity.cells_of_point[point];
  return std::any_of(cells.begin(), cells.end(),
                     [&](Index cell) { return references_->mends(cell); });
}

void Domain::measure_extent() {
  const auto counts = [&](Index point) {
    return partition.owns_point(point) && !connectivity.cells_of_point[point].empty();
  };
  const auto term = [&](Index point) {
    const Vec3& p = rest()[point];
    return counts(point) ? Eigen::Vector4d(p.x(), p.y(), p.z(), 1) : Eigen::Vector4d(0, 0, 0, 0);
  };
  const Eigen::Vector4d here =
      parallel_reduce(mesh().point_count(), Eigen::Vector4d(0, 0, 0, 0), term, std::plus<>());
  std::vector<double> total(here.begin(), here.end());
  partition.sum(total);
  centre = Vec3(total[0], total[1], total[2]) / total[3];
  size = 2 * partition.max(parallel_max(mesh().point_count(), 0, [&](Index point) {
    return counts(point) ? (rest()[point] - centre).norm() : 0;
  }));
  // Within this range no product of lengths that the stages form overflows or underflows.
  if (!(size > 1e-20 && size < 1e20)) {
    throw InvalidInput(text("The mesh is ", size, " across, outside the range from 1e-20 to 1e20. ",
                            "Scale it, or repair its coordinates."));
  }
}

Orientation Domain::orientation_at(const Points& points) const {
  return moved_orientation(mesh(), orientation, points, partition);
}

MeanRatios Domain::ratios_at(const Points& points, Reference reference) const {
  return mean_ratios(shape_samples(), rest(), points, orientation_at(points), reference);
}

double Domain::least(const std::vector<double>& values, const Flags& counts) const {
  return -partition.max(parallel_max(mesh().cell_count(), -1, [&](Index cell) {
    const bool wanted = partition.owns_cell(cell) && orientation.signs[cell] != 0 &&
                        (counts.empty() || counts[cell]);
    return wanted ? -values[cell] : -1;
  }));
}

}  // namespace rbfmesh
