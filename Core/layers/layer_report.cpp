#include "Core/layers/layer_report.h"

#include <algorithm>
#include <cmath>

#include "Core/support/error.h"
#include "Core/support/infinity.h"

namespace rbfmesh {
namespace {

/// A change of the first height by less than this share is none to speak of.
constexpr double kTolerance = 0.05;

LayerFigures figures_of(const std::vector<WallLine>& lines, const Points& at) {
  LayerFigures figures{kInfinity, 0, 1};
  for (Index k = 0; k < count(lines) && lines[k].source == k; ++k) {
    const Heights heights = lines[k].heights(at);
    figures.least_height = std::min(figures.least_height, heights[0]);
    figures.greatest_height = std::max(figures.greatest_height, heights[0]);
    for (Index n = 1; n < count(heights); ++n)
      figures.growth =
          std::max({figures.growth, heights[n] / heights[n - 1], heights[n - 1] / heights[n]});
  }
  return figures;
}

void warn_of_other_walls(const Domain& domain, const AdaptOptions& options,
                         const std::vector<WallLine>& lines, AdaptResult& result) {
  for (const NamedPatch& patch : options.conditions.patches) {
    if (!patch.is_wall) continue;
    const Flags is_on = points_of_facets(domain, patch.facets);
    std::int64_t changed = 0;
    for (Index k = 0; k < count(lines); ++k) {
      const WallLine& line = lines[k];
      if (line.source == k || !is_on[line.points[0]] || is_on[line.points[1]]) continue;
      changed += std::abs(line.heights(result.result().points)[0] / line.heights(domain.rest())[0] -
                          1) > kTolerance;
    }
    if (changed == 0) continue;
    result.warnings.push_back(
        text("The layers run on over the wall '", patch.name,
             "', where the change fades out. The first height has changed at ", changed,
             " of its points."));
  }
}

}  // namespace

void report_layers(const Domain& domain, const FirstHeights& wall, const AdaptOptions& options,
                   const std::vector<WallLine>& lines, AdaptResult& result) {
  const Points &rest = domain.rest(), &points = result.result().points;
  Flags is_bare = points_of_facets(domain, wall.facets), is_missed(rest.size(), 0);
  LayerReport& report = result.layers.emplace();
  report.before = figures_of(lines, rest);
  report.after = figures_of(lines, points);
  report.wall_points = std::count(is_bare.begin(), is_bare.end(), 1);
  report.least_layers = count(lines[0].points);
  std::pair<double, Index> worst{kTolerance, kNone};
  for (Index k = 0; k < count(lines) && lines[k].source == k; ++k) {
    const Heights heights = lines[k].heights(points);
    const Index foot = lines[k].points[0];
    const double error = std::abs(heights[0] / wall.at(foot) - 1);
    is_bare[foot] = 0;
    is_missed[foot] |= error > kTolerance;
    worst = std::max(worst, {error, k});
    report.least_layers = std::min(report.least_layers, count(heights));
    report.most_layers = std::max(report.most_layers, count(heights));
  }
  report.points_without_layers = std::count(is_bare.begin(), is_bare.end(), 1);
  report.missed_points = std::count(is_missed.begin(), is_missed.end(), 1);
  if (report.points_without_layers > 0) {
    const auto point = std::find(is_bare.begin(), is_bare.end(), 1) - is_bare.begin();
    result.warnings.push_back(
        text(report.points_without_layers, " of the wall's ", report.wall_points,
             " points have no layer to respace, for example at ", place(rest[point]), '.'));
  }
  if (report.missed_points > 0) {
    const WallLine& line = lines[worst.second];
    result.warnings.push_back(text("There is no room for the first height at ",
                                   report.missed_points, " of the wall's points. At ",
                                   place(rest[line.points[0]]), " it is ", line.heights(points)[0],
                                   " in place of ", wall.at(line.points[0]), '.'));
  }
  warn_of_other_walls(domain, options, lines, result);
  result.roles.assign(rest.size(), PointRole::Free);
  for (const Index point : domain.boundary.mesh_points)
    result.roles[point] = points[point] == rest[point] ? PointRole::Fixed : PointRole::Sliding;
}

}  // namespace rbfmesh
