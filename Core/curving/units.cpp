#include "Core/curving/units.h"

#include <algorithm>
#include <array>

#include "Core/curving/bodies.h"
#include "Core/curving/surface_samples.h"
#include "Core/mesh/facet_tree.h"
#include "Core/support/error.h"
#include "Core/support/infinity.h"

namespace rbfmesh {
namespace {

struct UnitRatio {
  double ratio;
  const char *larger, *smaller;
};
constexpr std::array<UnitRatio, 7> kUnitRatios{{{1000, "metres", "millimetres"},
                                                {25.4, "inches", "millimetres"},
                                                {1 / 0.0254, "metres", "inches"},
                                                {100, "metres", "centimetres"},
                                                {10, "centimetres", "millimetres"},
                                                {304.8, "feet", "millimetres"},
                                                {1e6, "metres", "micrometres"}}};
/// Of the shape's radius: one that is no further than this from the boundary lies on it.
constexpr double kOnBoundary = 0.1;
/// Ratios of two radii: within the first they are alike, and beyond the second no revision.
constexpr double kAlikeSize = 1.4, kUnlikeSize = 4;

template <class Score>
std::pair<double, double> best_ratio(const Score& score) {
  std::pair best{kInfinity, 1.0};
  for (const UnitRatio& units : kUnitRatios) {
    for (const double scale : {units.ratio, 1 / units.ratio})
      best = std::min(best, {score(scale), scale});
  }
  return best;
}

double recognize_scale(const Boundary& boundary, const Surface& shape) {
  const Extent extent(shape.points, shape.simplices);
  if (boundary.simplices.size() == 0 || !(extent.radius > 0)) return 1;
  const std::vector<Lists> bodies = connected_parts(boundary.points, boundary.simplices);
  std::vector<double> radii;
  radii.reserve(bodies.size());
  for (const Lists& body : bodies) radii.push_back(Extent(boundary.points, body).radius);
  radii.push_back(Extent(boundary.points, boundary.simplices).radius);
  const auto unlikeness = [&](double scale) {
    double least = kInfinity;
    for (const double radius : radii)
      least = std::min(least, std::abs(std::log(scale * extent.radius / radius)));
    return std::exp(least);
  };
  if (unlikeness(1) < kAlikeSize) return 1;
  const FacetTree tree(boundary.points, boundary.simplices);
  const Points samples = sample_evenly(shape.points, shape.simplices, 64).points;
  // A speck lies on the boundary too, but is no whole body, nor as large as the facet under it.
  const bool is_body = is_closed(shape.simplices);
  const auto is_speck = [&](double scale) {
    if (is_body)
      return kAlikeSize * scale * extent.radius < *std::min_element(radii.begin(), radii.end());
    const Span<Index> under = boundary.simplices[tree.nearest(scale * samples[0]).simplex];
    return 2 * scale * extent.radius <
           (boundary.points[under[1]] - boundary.points[under[0]]).norm();
  };
  // Of the nearer half, since a shape may reach beyond the mesh.
  const auto gap = [&](double scale) {
    std::vector<double> gaps;
    for (const Vec3& sample : samples) gaps.push_back(tree.nearest(scale * sample).distance);
    std::sort(gaps.begin(), gaps.end());
    return gaps[gaps.size() * 2 / 5] / (scale * extent.radius);
  };
  const double as_given = gap(1);
  if (as_given < kOnBoundary / 10 && !is_body) return 1;
  const auto [least_gap, by_place] =
      best_ratio([&](double scale) { return is_speck(scale) ? kInfinity : gap(scale); });
  const bool lies_on = least_gap < kOnBoundary && least_gap < as_given / 5;
  if (lies_on && unlikeness(by_place) < kAlikeSize) return by_place;
  const auto [least, by_size] = best_ratio(unlikeness);
  const bool has_size = least < kAlikeSize && unlikeness(1) > kUnlikeSize;
  if (has_size && gap(by_size) < kOnBoundary) return by_size;
  return lies_on ? by_place : has_size && as_given > kOnBoundary ? by_size : 1;
}

std::string scale_warning(const char* name, double scale) {
  const UnitRatio& units =
      *std::find_if(kUnitRatios.begin(), kUnitRatios.end(),
                    [&](const auto& u) { return scale == u.ratio || scale == 1 / u.ratio; });
  return text("The ", name, " is in other units than the mesh, so it was scaled by ", scale,
              ", as from ", scale > 1 ? units.larger : units.smaller, " to ",
              scale > 1 ? units.smaller : units.larger, ". Set Target Scale to say so.");
}

}  // namespace

double convert_units(Surface& shape, const char* name, const Boundary& boundary,
                     std::optional<double> given, std::vector<std::string>& warnings) {
  const double scale = given ? *given : recognize_scale(boundary, shape);
  if (!given && scale != 1) warnings.push_back(scale_warning(name, scale));
  shape = scaled(std::move(shape), scale);
  return scale;
}

void validate_scale(double scale) {
  if (scale > 0 && std::isfinite(scale)) return;
  throw InvalidInput(
      text("The target's scale is ", scale, "; use a positive factor, or leave it automatic."));
}

}  // namespace rbfmesh
