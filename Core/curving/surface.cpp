#include "Core/curving/surface.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Core/surfaces/exact_shape.h"

namespace rbfmesh {
namespace {

/// Points in one box of this share of the surface's size are one point.
constexpr double kSamePoint = 1e-10;

void validate(const Surface& surface, int dimension) {
  for (Index s = 0; s < surface.simplices.size(); ++s) {
    if (count(surface.simplices[s]) != dimension) {
      throw InvalidInput(
          dimension == 3
              ? "The target has the wrong dimension: a volume mesh needs triangles, and it has "
                "lines or other cells. Give a triangulated surface, such as an STL."
              : "The target has the wrong dimension: a planar mesh needs lines, and it has "
                "triangles or other cells. Slice the surface, or extract its boundary edges.");
    }
    for (const Index point : surface.simplices[s]) {
      if (point < 0 || point >= count(surface.points)) {
        throw InvalidInput(text("Cell ", s, " of the target uses point ", point, ", but it has ",
                                surface.points.size(), " points. Repair the connectivity."));
      }
      if (!surface.points[point].allFinite()) {
        throw InvalidInput(text("Point ", point, " of the target is not finite: ",
                                place(surface.points[point]), ". Repair or remove it."));
      }
    }
  }
}

/// Keeps one of each set of coincident points that `corners` uses, and renumbers those.
Points merge_points(const Points& points, std::vector<Index>& corners) {
  Flags used(points.size(), 0);
  Eigen::AlignedBox3d box;
  for (const Index point : corners) {
    used[point] = 1;
    box.extend(points[point]);
  }
  const double step = std::max(kSamePoint * box.diagonal().norm(), 1e-300);
  std::vector<std::pair<std::array<double, 3>, Index>> boxes;
  for (Index point = 0; point < count(points); ++point) {
    if (!used[point]) continue;
    const Vec3 at = ((points[point] - box.min()) / step).array().round();
    boxes.push_back({{at.x(), at.y(), at.z()}, point});
  }
  std::sort(boxes.begin(), boxes.end());
  Points merged;
  std::vector<Index> number(points.size());
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    const Vec3& point = points[boxes[k].second];
    if (k == 0 || boxes[k].first != boxes[k - 1].first) merged.push_back(point);
    merged.back() = merged.back().cwiseMin(point);
    number[boxes[k].second] = count(merged) - 1;
  }
  for (Index& point : corners) point = number[point];
  return merged;
}

Lists distinct_simplices(const std::vector<Index>& corners, int dimension) {
  std::vector<std::array<Index, 3>> sorted;
  for (std::size_t first = 0; first < corners.size(); first += dimension) {
    std::array simplex{corners[first], corners[first + 1],
                       dimension == 3 ? corners[first + 2] : kNone};
    std::sort(simplex.rbegin(), simplex.rend());
    if (simplex[0] != simplex[1] && simplex[1] != simplex[2]) sorted.push_back(simplex);
  }
  std::sort(sorted.begin(), sorted.end());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  Lists simplices;
  for (const auto& simplex : sorted) simplices.push_back(Span(simplex.data(), dimension));
  return simplices;
}

}  // namespace

Surface scaled(Surface surface, double factor) {
  if (factor == 1) return surface;
  for (Vec3& point : surface.points) point *= factor;
  surface.tolerance *= factor;
  if (!surface.exact) return surface;
  const auto exact = std::make_shared<ExactShape>(*surface.exact);
  for (SlipSurface& face : exact->faces) face = scaled(face, factor);
  for (SlipSurface& edge : exact->edges) edge = scaled(edge, factor);
  surface.exact = exact;
  return surface;
}

Surface outline_of(const Surface& surface) {
  const Lists border = border_of(surface.simplices);
  if (!surface.exact) return {surface.points, border, surface.tolerance};
  std::set<std::pair<Index, Index>> is_border;
  for (Index s = 0; s < border.size(); ++s) is_border.emplace(border[s][0], border[s][1]);
  const ExactShape& whole = *surface.exact;
  Surface outline{surface.points,
                  {},
                  surface.tolerance,
                  std::make_shared<ExactShape>(ExactShape{whole.edges, {}, {}, {}})};
  for (Index s = 0; s < whole.segments.size(); ++s) {
    const Span<Index> ends = whole.segments[s];
    if (surface.simplices.size() > 0 && is_border.count(std::minmax(ends[0], ends[1])) == 0)
      continue;
    outline.simplices.push_back(ends);
    outline.faces.push_back(whole.edge_of[s]);
  }
  return outline;
}

Surface merge_surface(const Surface& share, int mesh_dimension, Communicator* ranks) {
  validate(share, mesh_dimension);
  if (share.exact) return share;
  std::vector<Index> corners = share.simplices.values;
  const std::vector<Index> sizes = all_gather(ranks, std::vector{count(share.points)});
  for (int rank = 0; ranks != nullptr && rank < ranks->rank(); ++rank) {
    for (Index& corner : corners) corner += sizes[rank];
  }
  corners = all_gather(ranks, std::move(corners));
  Surface merged{merge_points(all_gather(ranks, share.points), corners), {}};
  check_cancelled();
  for (const double tolerance : all_gather(ranks, std::vector{share.tolerance}))
    merged.tolerance = std::max(merged.tolerance, tolerance);
  merged.simplices = distinct_simplices(corners, mesh_dimension);
  if (merged.simplices.size() == 0) {
    throw InvalidInput(text("The target is empty: it has no ",
                            mesh_dimension == 3 ? "triangles with an area" : "lines with a length",
                            ". Give the true shape of the boundary as the target."));
  }
  return merged;
}

}  // namespace rbfmesh
