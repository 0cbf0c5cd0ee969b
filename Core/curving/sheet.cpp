#include "Core/curving/sheet.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "Core/quality/polytope.h"
#include "Core/quality/samples.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// One facet's use of a hinge, as seen from the hinge's lower end.
struct Use {
  Index far_end;
  Hinge hinge;  // `opposed` holds its direction
};

void collect_uses(const Lists& corners, Index facet, Index point, std::vector<Use>& uses) {
  const Span<Index> loop = corners[facet];
  for (int k = 0; k < count(loop); ++k) {
    const Index a = loop[k], b = loop[(k + 1) % count(loop)];
    if (a == b) continue;
    if (loop.size() == 2) {
      if (a == point) uses.push_back({a, {a, a, {facet, kNone}, k, k == 0}});
    } else if (std::min(a, b) == point) {
      uses.push_back({std::max(a, b), {a, b, {facet, kNone}, k, a < b}});
    }
  }
}

std::vector<Hinge> find_hinges(const Lists& corners, Index point_count) {
  const Lists facets_of_point = transpose(corners, point_count);
  std::vector<Hinge> hinges;
  std::vector<Use> uses;
  for (Index point = 0; point < point_count; ++point) {
    if (point % 4096 == 0) check_cancelled();
    uses.clear();
    for (const Index facet : facets_of_point[point]) collect_uses(corners, facet, point, uses);
    std::sort(uses.begin(), uses.end(), [](const Use& a, const Use& b) {
      return std::pair(a.far_end, a.hinge.facets[0]) < std::pair(b.far_end, b.hinge.facets[0]);
    });
    for (std::size_t first = 0, last = 0; first < uses.size(); first = last) {
      while (last < uses.size() && uses[last].far_end == uses[first].far_end) ++last;
      if (last - first == 2) {
        Hinge& hinge = hinges.emplace_back(uses[first].hinge);
        hinge.facets[1] = uses[first + 1].hinge.facets[0];
        hinge.opposed = hinge.opposed == uses[first + 1].hinge.opposed;
      } else {
        for (std::size_t k = first; k < last; ++k) hinges.push_back(uses[k].hinge);
      }
    }
  }
  return hinges;
}

}  // namespace

Sheet::Sheet(Points sheet_points, Lists facet_corners, const Vec3& plane_normal)
    : points(std::move(sheet_points)),
      corners(std::move(facet_corners)),
      normals(corners.size()),
      areas(corners.size()),
      sizes(corners.size(), 0),
      hinges(find_hinges(corners, count(points))) {
  parallel_for(facet_count(), [&](Index facet) {
    const Span<Index> loop = corners[facet];
    const Vec3 area = loop.size() == 2 ? (points[loop[1]] - points[loop[0]]).cross(plane_normal)
                                       : area_vector(points, loop);
    areas[facet] = area.norm();
    normals[facet] = area.normalized();
    for (std::size_t k = 0; k < loop.size(); ++k) {
      const Vec3 edge = points[loop[(k + 1) % loop.size()]] - points[loop[k]];
      sizes[facet] = std::max(sizes[facet], edge.norm());
    }
  });
}

Vec3 Sheet::centre(Index facet) const { return mean_of(points, corners[facet]); }

double Sheet::width(Index facet) const {
  if (is_curve() || sizes[facet] == 0) return sizes[facet];
  return (corners[facet].size() == 3 ? 2 : 1) * areas[facet] / sizes[facet];
}

std::vector<Tip> Sheet::tips(const Flags& chosen) const {
  std::vector<Tip> all(points.size());
  for (Index facet = 0; facet < facet_count(); ++facet) {
    if (!chosen.empty() && !chosen[facet]) continue;
    const Span<Index> loop = corners[facet];
    for (std::size_t k = 0, n = loop.size(); k < n; ++k) {
      const Vec3 ahead = points[loop[(k + 1) % n]] - points[loop[k]];
      const Vec3 behind = points[loop[(k + n - 1) % n]] - points[loop[k]];
      const double angle =
          n == 2 ? M_PI : std::atan2(ahead.cross(behind).norm(), ahead.dot(behind));
      all[loop[k]].normal += angle * normals[facet];
      all[loop[k]].angle += angle;
    }
  }
  for (Tip& tip : all) tip.normal.normalize();
  return all;
}

SignGroups orient_parts(Sheet& sheet) {
  std::vector<SignLink> links;
  for (const Hinge& hinge : sheet.hinges) {
    if (hinge.facets[1] != kNone)
      links.push_back({hinge.facets[0], hinge.facets[1], hinge.opposed});
  }
  SignGroups parts = link_signs(sheet.facet_count(), links);
  for (Index facet = 0; facet < sheet.facet_count(); ++facet) {
    if (parts.opposite[facet]) sheet.normals[facet] *= -1;
  }
  return parts;
}

}  // namespace rbfmesh
