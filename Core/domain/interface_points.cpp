#include "Core/domain/interface_points.h"

#include <algorithm>

namespace rbfmesh {

std::vector<Index> interface_points(const Domain& domain) {
  const std::vector<Index>& regions = domain.mesh().regions;
  std::vector<Index> points;
  for (Index point = 0; point < count(domain.rest()) && !regions.empty(); ++point) {
    const Span<Index> cells = domain.connectivity.cells_of_point[point];
    const auto differs = [&](Index cell) { return regions[cell] != regions[cells[0]]; };
    if (domain.partition.owns_point(point) && std::any_of(cells.begin(), cells.end(), differs))
      points.push_back(point);
  }
  return points;
}

}  // namespace rbfmesh
