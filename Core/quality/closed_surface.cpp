#include "Core/quality/closed_surface.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "Core/quality/samples.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kSingleRounding = 2e-7;  // of a coordinate that was once in single precision
constexpr double kTouchingWidth = 1e-3;   // of a simplex's width
constexpr double kSmooth = 0.64;          // the cosine of the sharpest bend in a smooth surface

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

ClosedSurface::ClosedSurface(Points points, const Lists& simplices, const Flags& curved)
    : points_(std::move(points)),
      simplices_(simplices),
      normals_(normals_of(points_, simplices)),
      slack_(find_slack(curved)),
      tree_(points_, simplices, slack_) {}

std::vector<double> ClosedSurface::find_slack(const Flags& curved) const {
  std::vector<double> sags(points_.size(), 0);  // the greatest at each point
  if (std::count(curved.begin(), curved.end(), 1) > 0) {
    const Lists of_point = transpose(simplices_, count(points_));
    // A chord sags by an eighth of how far its end is from the line of an equal neighbour. A third
    // allows for unequal ones, and for the twist of a quad.
    const auto measure = [&](Index point) {
      for (const Index s : of_point[point]) {
        for (const Index other : curved[s] ? of_point[point] : Span<Index>()) {
          if (normals_[other].dot(normals_[s]) < kSmooth) continue;
          for (const Index node : simplices_[s])
            sags[point] = std::max(
                sags[point], std::abs(normals_[other].dot(points_[node] - points_[point])) / 3);
        }
      }
    };
    parallel_for(count(sags), measure, 256);
  }
  // So a simplex that ends on a curved one has its slack too.
  std::vector<double> slack(simplices_.size(), 0);
  parallel_for(count(slack), [&](Index s) {
    const Span<Index> nodes = simplices_[s];
    for (const Index node : nodes) slack[s] = std::max(slack[s], sags[node]);
    slack[s] +=
        kTouchingWidth * width_of(points_, nodes) + kSingleRounding * points_[nodes[0]].norm();
  });
  return slack;
}

Vec3 ClosedSurface::centre(Index simplex) const { return mean_of(points_, simplices_[simplex]); }

Eigen::AlignedBox3d ClosedSurface::box(Index simplex) const {
  Eigen::AlignedBox3d bounds;
  for (const Index node : simplices_[simplex]) bounds.extend(points_[node]);
  return bounds;
}

bool ClosedSurface::is_buried(Index simplex, const Filter& counts) const {
  const Vec3 probe = centre(simplex) - 2 * slack_[simplex] * normals_[simplex];
  int axis = 0;
  normals_[simplex].cwiseAbs().maxCoeff(&axis);
  // The ray through the simplex itself is the short one. The other guards against a crack.
  const bool forward = normals_[simplex][axis] > 0;
  if (tree_.winding_number(probe, axis, forward, counts) < 2 ||
      tree_.winding_number(probe, axis, !forward, counts) < 2)
    return false;
  bool is_sure = true;
  tree_.for_each_near(Eigen::AlignedBox3d(probe), [&](Index other) {
    is_sure = is_sure && !(counts(other) && tree_.distance_to(other, probe) <= slack_[other]);
  });
  return is_sure;
}

// After Moeller, "A fast triangle-triangle intersection test" (1997), with a margin in each test.
bool ClosedSurface::crosses(Index a, Index b) const {
  const double margin = slack_[a] + slack_[b];
  const Vec3& origin = points_[simplices_[a][0]];
  double low = -std::numeric_limits<double>::infinity(), high = -low;
  for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)}) {
    const Span<Index> nodes = simplices_[own];
    std::array<double, 3> heights{};
    for (std::size_t k = 0; k < nodes.size(); ++k)
      heights[k] = normals_[other].dot(points_[nodes[k]] - points_[simplices_[other][0]]);
    const auto [least, greatest] = std::minmax_element(heights.begin(), heights.end());
    if (!(std::min(-*least, *greatest) > margin)) return false;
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
  return high - low > margin;
}

bool ClosedSurface::overlaps(Index simplex, const Filter& counts) const {
  if (normals_[simplex].isZero(0)) return false;
  if (is_buried(simplex, counts)) return true;
  const Vec3 &normal = normals_[simplex], &origin = points_[simplices_[simplex][0]];
  bool found = false;
  tree_.for_each_across(box(simplex), origin, normal, slack_[simplex], [&](Index other) {
    found = found || (crosses(simplex, other) && counts(other));
  });
  return found;
}

bool ClosedSurface::lies_against(Index simplex, const Filter& counts) const {
  const Vec3 middle = centre(simplex), margin = Vec3::Constant(slack_[simplex]);
  bool found = false;
  tree_.for_each_near({middle - margin, middle + margin}, [&](Index other) {
    found = found || (normals_[other].dot(normals_[simplex]) < -kSmooth && counts(other) &&
                      tree_.distance_to(other, middle) <= slack_[simplex] + slack_[other]);
  });
  return found;
}

}  // namespace rbfmesh
