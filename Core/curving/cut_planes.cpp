#include "Core/curving/cut_planes.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>

#include "Core/mesh/plane.h"
#include "Core/mesh/precision.h"
#include "Core/support/select.h"
#include "Core/surfaces/tangent_faces.h"

namespace rbfmesh {

std::vector<CutPlane> find_cut_planes(const Boundary& boundary, const Flags& fitted,
                                      const Vec3& plane_normal, double feature_angle) {
  std::vector<CutPlane> planes;
  if (std::count(fitted.begin(), fitted.end(), 0) == 0) return planes;
  const Patches patches = find_labelled_patches(boundary, feature_angle,
                                                std::vector<Index>(fitted.begin(), fitted.end()));
  Flags is_fitted(patches.count, 0), meets(patches.count, 0);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    if (!fitted[facet]) continue;
    is_fitted[patches.of_facet[facet]] = 1;
    for (const Index point : boundary.corners[facet]) {
      for (const Index patch : patches.of_point[point]) meets[patch] = 1;
    }
  }
  const std::vector<Lists> simplices = simplices_of_patches(boundary, patches);
  const double rounding = rounding_of(boundary.points);
  for (Index patch = 0; patch < patches.count; ++patch) {
    if (is_fitted[patch] || !meets[patch] || simplices[patch].size() == 0) continue;
    const Frame frame = principal_frame(select(boundary.points, simplices[patch].values));
    const int rank = count(simplices[patch][0]) - 1;
    if (frame.rank() != rank) continue;
    CutPlane plane{frame.origin, rank == 2 ? frame.normal() : plane_normal.cross(frame.axes.col(0)),
                   2 * frame.extent[rank] + rounding};
    double least = 0, most = 0;
    for (const Vec3& point : boundary.points) {
      least = std::min(least, plane.height(point));
      most = std::max(most, plane.height(point));
    }
    if (most > -least) plane.normal *= -1;
    if (std::min(most, -least) <= 10 * plane.thickness) planes.push_back(plane);
  }
  return planes;
}

bool is_beyond(const std::vector<CutPlane>& planes, const Vec3& point) {
  return std::any_of(planes.begin(), planes.end(),
                     [&](const CutPlane& plane) { return plane.height(point) > plane.thickness; });
}

void clip(const CutPlane& plane, Points& points, Lists& simplices, std::vector<Index>& labels) {
  const auto side = [&](Index point) {
    const double height = plane.height(points[point]);
    return height > plane.thickness ? 1 : height < -plane.thickness ? -1 : 0;
  };
  std::map<std::pair<Index, Index>, Index> crossings;
  const auto crossing = [&](Index a, Index b) {
    const auto [entry, is_new] = crossings.try_emplace(std::minmax(a, b), count(points));
    const double from = plane.height(points[a]), to = plane.height(points[b]);
    if (is_new) points.push_back(points[a] + from / (from - to) * (points[b] - points[a]));
    return entry->second;
  };
  const Lists whole = std::exchange(simplices, {});
  const std::vector<Index> old = std::exchange(labels, {});
  std::vector<Index> kept;
  for (Index s = 0; s < whole.size(); ++s) {
    const Span<Index> ids = whole[s];
    if (std::none_of(ids.begin(), ids.end(), [&](Index point) { return side(point) < 0; }))
      continue;
    kept.clear();
    for (Index k = 0, n = count(ids); k < n; ++k) {
      const Index a = ids[k], b = ids[(k + 1) % n];
      if (side(a) <= 0) kept.push_back(a);
      if (side(a) * side(b) < 0 && (n == 3 || k == 0)) kept.push_back(crossing(a, b));
    }
    if (ids.size() == 2) simplices.push_back(kept);
    for (Index k = 2; k < count(kept); ++k) simplices.push_back({kept[0], kept[k - 1], kept[k]});
    labels.resize(simplices.size(), old[s]);
  }
}

}  // namespace rbfmesh
