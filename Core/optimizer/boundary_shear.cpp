#include "Core/optimizer/boundary_shear.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/optimizer/tuning.h"

namespace rbfmesh {
namespace {

/// A point of a face, between the one before it and the one after.
struct FaceCorner {
  Index before, at, after;

  std::array<Vec3, 2> edges(const Points& points) const {
    return {points[before] - points[at], points[after] - points[at]};
  }
  double angle(const Points& points) const {
    const auto [u, v] = edges(points);
    return std::atan2(u.cross(v).norm(), u.dot(v));
  }
};

std::vector<FaceCorner> held_corners(const Domain& domain, const ConstraintMap& map) {
  const Boundary& boundary = domain.boundary;
  std::vector<FaceCorner> corners;
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Span<Index> loop = boundary.corners[facet];
    if (boundary.cells[facet] == kNone || loop.size() != 4) continue;
    const auto point = [&](Index k) { return boundary.mesh_points[loop[k % 4]]; };
    const auto is_held = [&](Index corner) {
      return map.is_held[map.anchors.of_point[boundary.mesh_points[corner]]] != 0;
    };
    if (!std::all_of(loop.begin(), loop.end(), is_held)) continue;
    for (Index k = 0; k < 4; ++k) corners.push_back({point(k), point(k + 1), point(k + 2)});
  }
  return corners;
}

}  // namespace

double shear_rating(double angle) { return std::cbrt(std::pow(std::max(std::cos(angle), 0.0), 2)); }

BoundaryShear::BoundaryShear(const Domain& domain, const ConstraintMap& map, const Points& points) {
  const std::vector<FaceCorner> corners = held_corners(domain, map);
  const auto shear = [&](Index k) {
    return corners[k].angle(points) - corners[k].angle(domain.rest());
  };
  std::vector<double> ratings(corners.size());
  parallel_for(count(corners), [&](Index k) { ratings[k] = shear_rating(shear(k)); });
  const SmoothMinimum least = SmoothMinimum::of(ratings, kTuning.smoothing, 1, domain.partition);
  rating = least.value;
  for (const auto& [k, weight] : least.weights) {
    const auto [u, v] = corners[k].edges(points);
    const Vec3 normal = u.cross(v).normalized();
    if (ratings[k] == 0 || normal.isZero()) continue;
    const double rate = -2.0 / 3 * weight * ratings[k] * std::tan(shear(k));
    const Vec3 by_u = rate / u.squaredNorm() * u.cross(normal),
               by_v = rate / v.squaredNorm() * normal.cross(v);
    slopes.push_back({0, corners[k].before, by_gradient(by_u)});
    slopes.push_back({0, corners[k].after, by_gradient(by_v)});
    slopes.push_back({0, corners[k].at, by_gradient(-by_u - by_v)});
  }
}

}  // namespace rbfmesh
