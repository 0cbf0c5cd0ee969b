#include "Formats/openfoam/carried_morph.h"

#include "Core/support/disjoint_sets.h"
#include "Formats/mesh/periodic.h"
#include "Formats/mesh/rim.h"

namespace rbfmesh::formats {

CarriedMorph carry_back(const Mesh& mesh, const Points& rest, const Points& points) {
  const Index size = mesh.point_count();
  DisjointSets joined(size);
  joined.join_each(mesh.cells);
  std::vector<Index> labels;
  std::vector<PointPairs> parts(joined.label(labels));
  for (Index point = 0; point < size; ++point)
    parts[labels[point]].emplace_back(point, size + point);
  Points both = mesh.points;
  both.insert(both.end(), rest.begin(), rest.end());
  const double tolerance = 20 * rounding_at(reach_of(both));
  CarriedMorph carried{rest};
  for (const PointPairs& part : parts) {
    const Eigen::Affine3d back = fit_transform(both, part);
    const bool is_rigid = greatest_gap(both, back, part) <= tolerance;
    for (const auto& [point, at_rest] : part) {
      const Vec3 move = points[point] - mesh.points[point];
      carried.points[point] += is_rigid ? Vec3(back.linear() * move) : move;
      carried.is_exact &= is_rigid || move.isZero(0);
    }
  }
  return carried;
}

}  // namespace rbfmesh::formats
