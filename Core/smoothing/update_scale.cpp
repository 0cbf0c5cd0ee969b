#include "Core/smoothing/update_scale.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kSampledNodes = 8000;
constexpr double kLeastSampledCells = 500;
constexpr double kRatio = 3;  // between trials
constexpr int kMostClimbs = 6;

}  // namespace

CellSample sample_cells(const Domain& domain, const Vec3& origin) {
  const Mesh& mesh = domain.mesh();
  const double nodes = domain.partition.sum(parallel_sum(mesh.cell_count(), [&](Index cell) {
    return domain.partition.owns_cell(cell) ? count(mesh.cells[cell]) : 0;
  }));
  const auto cells = static_cast<double>(domain.count_cells([](Index) { return true; }));
  const double share = std::max(kSampledNodes / nodes, kLeastSampledCells / cells);
  if (share > 0.05) return {};
  CellSample sample{Flags(mesh.cell_count()), Flags(mesh.point_count())};
  parallel_for(mesh.cell_count(), [&](Index cell) {
    // The middle digits of the distance are as good as random, and safe from rounding.
    const double turns =
        1e5 * M_PI * (mean_of(mesh.points, mesh.cells[cell]) - origin).norm() / domain.size;
    sample.cells[cell] = domain.partition.owns_cell(cell) && turns - std::floor(turns) < share;
  });
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!sample.cells[cell]) continue;
    for (const Index point : mesh.cells[cell]) sample.points[point] = 1;
  }
  domain.partition.unite(sample.points);
  return sample;
}

double strain(const Domain& domain, const Points& points, const Points& moves,
              const Flags& chosen) {
  const Mesh& mesh = domain.mesh();
  const auto counts = [&](Index cell) {
    return domain.partition.owns_cell(cell) && (chosen.empty() || chosen[cell]);
  };
  const double squares = parallel_sum(mesh.cell_count(), [&](Index cell) {
    double change = 0, length = 0;
    const Span<Index> nodes = mesh.cells[cell];
    for (std::size_t k = 0; counts(cell) && k < nodes.size(); ++k) {
      for (std::size_t j = 0; j < std::min<std::size_t>(k, 8); ++j) {
        change += (moves[nodes[k]] - moves[nodes[j]]).squaredNorm();
        length += (points[nodes[k]] - points[nodes[j]]).squaredNorm();
      }
    }
    return length > 0 ? change / length : 0;
  });
  const double total = domain.partition.sum(squares);
  return std::sqrt(total / std::max(1.0, static_cast<double>(domain.count_cells(counts))));
}

ScaleTrial best_scale(const std::function<double(double)>& gain, double first, double limit,
                      int retreats) {
  ScaleTrial best{first, gain(first)};
  if (!(best.gain > 0)) {
    for (int trial = 0; !(best.gain > 0) && trial < retreats; ++trial)
      best = {best.delta / kRatio, gain(best.delta / kRatio)};
    return best;
  }
  for (int trial = 0; trial < kMostClimbs && kRatio * best.delta <= limit; ++trial) {
    const double further = gain(kRatio * best.delta);
    if (!(further > best.gain)) break;
    best = {kRatio * best.delta, further};
  }
  return best;
}

}  // namespace rbfmesh
