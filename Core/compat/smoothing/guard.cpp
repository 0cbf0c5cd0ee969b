#include "Core/smoothing/guard.h"

#include <algorithm>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kThin = 0.25;      // a rest quality below this: an aspect ratio of about 8
constexpr double kThinLoss = 2e-3;  // of shape, over all steps

}  // namespace

Guard::Guard(const Domain& domain, std::vector<double> shapes)
    : domain_(domain), floors_(std::move(shapes)) {
  const double worst = domain.least(floors_);
  parallel_for(count(floors_), [&](Index cell) {
    const double shape = floors_[cell];
    floors_[cell] = std::max(
        worst, domain.rest_quality[cell] < kThin ? shape - kThinLoss : std::min(shape, 1e-3));
    if (domain.orientation.signs[cell] == 0) floors_[cell] = -1;
  });
}

std::optional<Flags> Guard::harmed_points(const Points& points) const {
  const std::vector<double> shape = domain_.ratios_at(points).worst;
  Flags harmed(points.size(), 0);
  bool any = false;
  for (Index cell = 0; cell < count(shape) && domain_.partition.owns_cell(cell); ++cell) {
    if (shape[cell] >= floors_[cell]) continue;
    any = true;
    for (const Index point : domain_.mesh().cells[cell]) harmed[point] = 1;
  }
  if (!domain_.partition.any(any)) return std::nullopt;
  domain_.partition.unite(harmed);
  return harmed;
}

}  // namespace rbfmesh
