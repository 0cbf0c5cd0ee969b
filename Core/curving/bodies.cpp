#include "Core/curving/bodies.h"

#include "Core/curving/surface_samples.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

Lists simplices_among(const Lists& simplices, Span<Index> chosen) {
  Lists some;
  for (const Index simplex : chosen) some.push_back(simplices[simplex]);
  return some;
}

Lists bodies_of(const Points& points, const Lists& simplices, std::vector<Index>& body_of) {
  DisjointSets joined(count(points));
  joined.join_each(simplices);
  std::vector<Index> numbers(points.size(), kNone);
  Index size = 0;
  body_of.resize(simplices.size());
  for (Index s = 0; s < simplices.size(); ++s) {
    Index& number = numbers[joined.find(simplices[s][0])];
    if (number == kNone) number = size++;
    body_of[s] = number;
  }
  return members_of(body_of, size);
}

std::vector<Lists> connected_parts(const Points& points, const Lists& simplices) {
  std::vector<Index> body_of;
  const Lists bodies = bodies_of(points, simplices, body_of);
  std::vector<Lists> parts(bodies.size());
  for (Index body = 0; body < bodies.size(); ++body)
    parts[body] = simplices_among(simplices, bodies[body]);
  return parts;
}

bool is_closed(const Lists& simplices) {
  std::uint64_t odd = 0;
  for (Index s = 0; s < simplices.size(); ++s) {
    std::uint64_t sum = 0;
    for (const Index point : simplices[s]) sum += scramble(point + 1);
    for (const Index point : simplices[s]) odd ^= scramble(sum - scramble(point + 1));
  }
  return odd == 0;
}

Extent::Extent(const Points& points, const Lists& simplices) {
  const Points samples = sample_evenly(points, simplices, 64).points;
  for (const Vec3& point : samples) centre += point / count(samples);
  for (const Vec3& point : samples) radius += (point - centre).squaredNorm() / count(samples);
  radius = std::sqrt(radius);
}

}  // namespace rbfmesh
