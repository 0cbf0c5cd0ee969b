#include "Core/quality/closed_surface.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "Core/mesh/facet_crossings.h"
#include "Core/quality/sag.h"
#include "Core/quality/samples.h"
#include "Core/quality/windings.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kTouchingWidth = 1e-3;  // of a simplex's width
constexpr double kMostRounding = 0.05;   // of that width, since more would have spoilt the cells
constexpr double kProbePlay = 1e-3;      // of a simplex's slack

Vec3 twice_area(const Points& at, Span<Index> nodes) {
  const Vec3 edge = at[nodes[1]] - at[nodes[0]];
  return edge.cross(nodes.size() == 2 ? Vec3::UnitZ() : Vec3(at[nodes[2]] - at[nodes[0]]));
}

double width_of(const Points& at, Span<Index> nodes) {
  const double area = twice_area(at, nodes).norm();
  if (nodes.size() == 2 || area == 0) return area;
  double longest = 0;
  for (int k = 0; k < 3; ++k)
    longest = std::max(longest, (at[nodes[k]] - at[nodes[(k + 1) % 3]]).squaredNorm());
  return area / std::sqrt(longest);
}

Points normals_of(const Points& at, const Lists& simplices) {
  return parallel_points(simplices.size(), [&](Index s) -> Vec3 {
    const bool is_needle = width_of(at, simplices[s]) <= 1e-13 * at[simplices[s][0]].norm();
    return is_needle ? Vec3::Zero() : twice_area(at, simplices[s]).normalized();
  });
}

}  // namespace

ClosedSurface::ClosedSurface(Points points, const Lists& simplices, const Flags& curved,
                             double rounding)
    : points_(std::move(points)),
      simplices_(simplices),
      normals_(normals_of(points_, simplices)),
      slack_(find_slack(curved, rounding)),
      tree_(points_, simplices),
      node_slack_(
          tree_.summarize([&](const facet_tree::Facet& facet) { return slack_[facet.simplex]; },
                          [](double a, double b) { return std::max(a, b); })) {}

std::vector<double> ClosedSurface::find_slack(const Flags& curved, double rounding) const {
  const std::vector<double> sags = point_sags(points_, simplices_, normals_, curved);
  // So a simplex that ends on a curved one has its slack too.
  std::vector<double> slack(simplices_.size(), 0);
  parallel_for(count(slack), [&](Index s) {
    const Span<Index> nodes = simplices_[s];
    for (const Index node : nodes) slack[s] = std::max(slack[s], sags[node]);
    const double width = width_of(points_, nodes);
    slack[s] += kTouchingWidth * width + std::min(rounding, kMostRounding * width) +
                1e-13 * points_[nodes[0]].norm();
  });
  return slack;
}

Vec3 ClosedSurface::centre(Index simplex) const { return mean_of(points_, simplices_[simplex]); }

Vec3 ClosedSurface::probe(Index simplex) const {
  return centre(simplex) - 2 * slack_[simplex] * normals_[simplex];
}

bool ClosedSurface::is_near(const Vec3& point, double margin, const Filter& counts) const {
  const auto enters = [&](Index node) {
    return tree_.squared_distance(node, point) <= std::pow(margin + node_slack_[node], 2);
  };
  return tree_.any_of(enters, [&](const facet_tree::Facet& other) {
    return counts(other.simplex) &&
           (other.nearest_to(point) - point).norm() <= margin + slack_[other.simplex];
  });
}

bool ClosedSurface::is_covered_twice(Index simplex, const Filter& counts) const {
  int axis = 0;
  normals_[simplex].cwiseAbs().maxCoeff(&axis);
  // The ray through the simplex itself is the short one. The other guards against a crack.
  const bool forward = normals_[simplex][axis] > 0;
  return facet_tree::winding_by_ray(tree_, probe(simplex), axis, forward, counts) >= 2 &&
         facet_tree::winding_by_ray(tree_, probe(simplex), axis, !forward, counts) >= 2;
}

// After Moeller, "A fast triangle-triangle intersection test" (1997), with a margin in each test.
// It is 0 for simplices that do not cross.
double ClosedSurface::crossing_depth(Index a, Index b) const {
  const double margin = slack_[a] + slack_[b];
  const Vec3& origin = points_[simplices_[a][0]];
  double low = -std::numeric_limits<double>::infinity(), high = -low, depth = high;
  for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)}) {
    const Span<Index> nodes = simplices_[own];
    std::array<double, 3> heights{};
    for (std::size_t k = 0; k < nodes.size(); ++k)
      heights[k] = normals_[other].dot(points_[nodes[k]] - points_[simplices_[other][0]]);
    const auto [least, greatest] = std::minmax_element(heights.begin(), heights.end());
    depth = std::min({depth, -*least, *greatest});
    if (!(depth > margin)) return 0;
    if (nodes.size() == 2) continue;

    // The stretch of the planes' common line that the triangle covers.
    const Vec3 line = normals_[a].cross(normals_[b]).normalized();
    Eigen::AlignedBox1d stretch;
    for (std::size_t k = 0; k < 3; ++k) {
      const std::size_t next = (k + 1) % 3;
      if ((heights[k] > 0) == (heights[next] > 0)) continue;
      const double share = heights[k] / (heights[k] - heights[next]);
      const Vec3 &from = points_[nodes[k]], &to = points_[nodes[next]];
      stretch.extend(Eigen::Matrix<double, 1, 1>(line.dot(from - origin + share * (to - from))));
    }
    low = std::max(low, stretch.min()[0]);
    high = std::min(high, stretch.max()[0]);
  }
  return high - low > margin ? depth : 0;
}

ClosedSurface::Filter ClosedSurface::tested_against(Index simplex, Span<Index> bodies) {
  return [bodies, simplex](Index other) {
    return bodies.empty() || bodies[simplex] == kNone || bodies[other] == kNone ||
           bodies[other] == bodies[simplex];
  };
}

Flags ClosedSurface::overlapping(const Flags& asked, Span<Index> bodies) const {
  std::vector<Probe> probes;
  for (Index s = 0; s < simplices_.size(); ++s) {
    if (asked[s] && !normals_[s].isZero(0)) probes.push_back({probe(s), s, kProbePlay * slack_[s]});
  }
  const auto windings = winding_numbers(points_, simplices_, tree_, probes, bodies);
  Flags found(simplices_.size(), 0);
  const auto test = [&](Index k) {
    const Index s = probes[k].simplex;
    const Filter counts = tested_against(s, bodies);
    const auto is_crossed = [&](const facet_tree::Facet& other) {
      return crossing_depth(s, other.simplex) > 0 && counts(other.simplex);
    };
    const bool is_buried = windings ? (*windings)[s] >= 2 : is_covered_twice(s, counts);
    found[s] = (is_buried && !is_near(probes[k].position, 0, counts)) ||
               facet_tree::any_across(tree_, tree_.facet(s), normals_[s], slack_[s], is_crossed);
  };
  parallel_for(count(probes), test, 256);
  return found;
}

double ClosedSurface::depth(Index simplex, Span<Index> bodies) const {
  const Filter counts = tested_against(simplex, bodies);
  double deepest = 0;
  facet_tree::any_across(tree_, tree_.facet(simplex), normals_[simplex], slack_[simplex],
                         [&](const facet_tree::Facet& other) {
                           if (counts(other.simplex))
                             deepest = std::max(deepest, crossing_depth(simplex, other.simplex));
                           return false;
                         });
  if (!is_covered_twice(simplex, counts)) return deepest;
  // The way out is through a simplex that faces another way.
  const Vec3 middle = centre(simplex);
  double nearest = std::numeric_limits<double>::infinity();
  const double most = tree_.nodes()[0].box.diagonal().norm();
  for (double reach = 4 * slack_[simplex]; nearest > reach / 4 && reach < 4 * most; reach *= 4) {
    tree_.for_each(
        [&](Index node) { return tree_.squared_distance(node, middle) <= reach * reach; },
        [&](const facet_tree::Facet& other) {
          if (normals_[other.simplex].dot(normals_[simplex]) < 0.5 && counts(other.simplex))
            nearest = std::min(nearest, (other.nearest_to(middle) - middle).norm());
        });
  }
  return std::max(deepest, std::min(nearest, most));
}

bool ClosedSurface::lies_against(Index simplex, const Filter& counts) const {
  return is_near(centre(simplex), slack_[simplex], [&](Index other) {
    return normals_[other].dot(normals_[simplex]) < -kSmooth && counts(other);
  });
}

}  // namespace rbfmesh
