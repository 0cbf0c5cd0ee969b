#include "Core/quality/sag.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "Core/mesh/facet_hierarchy.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr std::size_t kFewSimplices = 64;  // which are compared in pairs sooner than searched

/// The normals of some simplices, as points.
facet_tree::Hierarchy normal_tree(const Points& normals, Span<Index> simplices) {
  Lists as_segments;
  for (const Index s : simplices) as_segments.push_back({s, s});
  return {normals, as_segments};
}

double greatest_product(const Eigen::AlignedBox3d& box, const Vec3& with) {
  return box.min().cwiseProduct(with).cwiseMax(box.max().cwiseProduct(with)).sum();
}

}  // namespace

std::vector<double> point_sags(const Points& points, const Lists& simplices, const Points& normals,
                               const Flags& curved) {
  std::vector<double> sags(points.size(), 0);
  if (std::count(curved.begin(), curved.end(), 1) == 0) return sags;
  const Lists of_point = transpose(simplices, count(points));
  const auto measure = [&](Index point) {
    const Span<Index> fan = of_point[point];
    std::optional<facet_tree::Hierarchy> tree;
    if (fan.size() > kFewSimplices) tree = normal_tree(normals, fan);
    double height = 0;
    const auto raise = [&](const Vec3& normal, const Vec3& edge) {
      const auto compare = [&](const Vec3& other) {
        if (other.dot(normal) >= kSmooth) height = std::max(height, std::abs(other.dot(edge)));
      };
      if (!tree) {
        for (const Index other : fan) compare(normals[other]);
        return;
      }
      const double rounding = 1e-10 * edge.norm();
      const auto may_raise = [&](Index node) {
        const Eigen::AlignedBox3d& box = tree->nodes()[node].box;
        return greatest_product(box, normal) >= kSmooth &&
               std::max(greatest_product(box, edge), greatest_product(box, -edge)) >
                   height + rounding;
      };
      tree->for_each(may_raise, [&](const facet_tree::Facet& other) { compare(other.corners[0]); });
    };
    for (const Index s : fan) {
      for (const Index node : simplices[s]) {
        if (curved[s] && node != point) raise(normals[s], points[node] - points[point]);
      }
    }
    // A chord sags by an eighth of how far its end is from the line of an equal neighbour. A third
    // allows for unequal ones, and for the twist of a quad.
    sags[point] = height / 3;
  };
  parallel_for(count(sags), measure, 256);
  return sags;
}

}  // namespace rbfmesh
