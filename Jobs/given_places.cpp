#include "Jobs/given_places.h"

#include <limits>

namespace rbfmesh::jobs {

PointsAtPlace points_at(const formats::PointLocator& mesh, const Vec3& position, double tolerance,
                        bool is_rounded) {
  PointsAtPlace found{{}, std::numeric_limits<double>::infinity()};
  if (!position.allFinite()) return found;
  const auto first = mesh.nearest(position, 1);
  if (first.empty() || first[0].distance > tolerance) return found;
  const double distance = first[0].distance;
  const auto hits = mesh.within(position, is_rounded ? 4 * distance : distance);
  if (hits.empty() || hits.back().distance > distance) return found;
  for (const auto& hit : hits) found.points.push_back(hit.point);
  found.distance = distance;
  return found;
}

}  // namespace rbfmesh::jobs
