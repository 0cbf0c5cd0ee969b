#include "Core/optimize/spare_mean.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kBisections = 5;

Points between(const Workspace& workspace, const Points& from, const Points& to, double share) {
  Points points = parallel_points(count(from), [&](Index point) -> Vec3 {
    if (from[point] == to[point]) return from[point];
    const Vec3 wanted = from[point] + share * (to[point] - from[point]);
    return workspace.is_bound(point) ? workspace.slide(point, wanted).point : wanted;
  });
  workspace.domain().partition.synchronize(points);
  return points;
}

}  // namespace

double mean_shape(const Workspace& workspace, const Standing& standing) {
  const Domain& domain = workspace.domain();
  const auto counts = [&](Index cell) { return standing.orientation.signs[cell] != 0; };
  const double sum = domain.partition.sum(parallel_sum(count(standing.shape), [&](Index cell) {
    return domain.partition.owns_cell(cell) && counts(cell) ? standing.shape[cell] : 0;
  }));
  return sum / std::max(1.0, static_cast<double>(domain.count_cells(counts)));
}

Standing spare_mean(const Workspace& workspace, const Standing& start, Standing lifted,
                    const Allowance& allowance) {
  const auto is_allowed = [&](const Standing& standing) {
    return standing.worst < allowance.poor ||
           mean_shape(workspace, standing) >= allowance.least_mean;
  };
  if (is_allowed(lifted)) return lifted;
  Standing last = start;
  double share = 0.5;
  for (int k = 0; k < kBisections; ++k) {
    Standing tried = workspace.measure(between(workspace, start.points, lifted.points, share));
    const bool allowed = is_allowed(tried);
    if (allowed) last = std::move(tried);
    share += std::ldexp(allowed ? 0.25 : -0.25, -k);
  }
  return last;
}

}  // namespace rbfmesh
