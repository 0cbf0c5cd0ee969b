#include "Core/curving/surface_samples.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

bool comes_first(const Vec3& a, const Vec3& b) {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

struct SampledSimplex {
  std::array<Vec3, 3> corners;  // a segment repeats its second
  Vec3 sum;
  double measure;
};

}  // namespace

SurfaceSamples sample_evenly(const Points& points, const Lists& simplices, Index size) {
  std::vector<SampledSimplex> all(simplices.size());
  const bool is_curve = !all.empty() && simplices[0].size() == 2;
  parallel_for(count(all), [&](Index s) {
    const Span<Index> ids = simplices[s];
    std::array at{points[ids[0]], points[ids[1]], points[ids[ids.size() - 1]]};
    std::sort(at.begin(), at.end(), comes_first);
    if (is_curve) at[1] = at[2];
    const Vec3 edge = at[1] - at[0];
    all[s] = {at, at[0] + at[1] + at[2],
              is_curve ? edge.norm() : edge.cross(at[2] - at[0]).norm() / 2};
  });
  std::sort(all.begin(), all.end(), [](const SampledSimplex& a, const SampledSimplex& b) {
    return comes_first(a.sum, b.sum);
  });

  SurfaceSamples samples;
  for (const SampledSimplex& simplex : all) samples.measure += simplex.measure;
  const double step = samples.measure / size;
  double next = step / 2;
  for (const auto& [at, sum, measure] : all) {
    // Along a triangle by its area, and across it by the golden ratio.
    for (; next < measure && step > 0; next += step) {
      const double along = is_curve ? next / measure : std::sqrt(next / measure);
      const double across = std::fmod(0.5 + 0.6180339887498949 * count(samples.points), 1);
      samples.points.emplace_back(at[0] + along * (at[1] - at[0] + across * (at[2] - at[1])));
    }
    next -= measure;
  }
  return samples;
}

}  // namespace rbfmesh
