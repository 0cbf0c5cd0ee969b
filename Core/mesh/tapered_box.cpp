#include "Core/mesh/tapered_box.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "Core/support/infinity.h"

namespace rbfmesh {
namespace {

constexpr int kMostLeans = 5;

struct Roof {
  double height, slope;  // at x = 0
};

/// A line above `way` times coordinate `axis` of all points, as low at x = 0 as a few tries find.
/// The first `left` points have x < 0. The lowest rests on one point to each side.
Roof roof_over(const Points& points, Index left, int axis, double way) {
  Roof best{kInfinity, 0};
  double slope = 0;
  for (int round = 0; round < kMostLeans; ++round) {
    const auto highest = [&](Index begin, Index end) {
      std::pair<double, double> top{-kInfinity, 0};  // its height above the slope, and its x
      for (Index k = begin; k < end; ++k) {
        const double height = way * points[k][axis] - slope * points[k].x();
        if (height > top.first) top = {height, points[k].x()};
      }
      return top;
    };
    const auto a = highest(0, left), b = highest(left, count(points));
    const double height = std::max(a.first, b.first);
    if (height < best.height) best = {height, slope};
    const double change = (b.first - a.first) / (b.second - a.second);
    if (!std::isfinite(change) || std::abs(change) < 1e-14) break;
    slope += change;
  }
  return best;
}

}  // namespace

TaperedBox::TaperedBox(Points points, const Eigen::Matrix3d& axes) : origin(points[0]) {
  Eigen::AlignedBox3d bounds;
  for (Vec3& point : points) bounds.extend(point = axes * (point - origin));
  const double middle = bounds.center().x();
  origin += middle * axes.row(0).transpose();
  for (Vec3& point : points) point.x() -= middle;
  const auto left = static_cast<Index>(
      std::partition(points.begin(), points.end(), [](const Vec3& p) { return p.x() < 0; }) -
      points.begin());

  const double rounding = 4e-15 * (origin.norm() + bounds.diagonal().norm());
  const double half = bounds.sizes().x() / 2 + rounding;
  std::array<Roof, 4> roofs{};
  for (int k = 0; k < 4; ++k) {
    const int axis = 1 + k / 2;
    const double way = k % 2 == 0 ? -1 : 1;
    Roof& roof = roofs[k] = roof_over(points, left, axis, way);
    roof.height += rounding * (1 + 2 * std::abs(roof.slope));
    const Vec3 normal = way * axes.row(axis) - roof.slope * axes.row(0);
    sides[k] = {normal.normalized(), roof.height / normal.norm()};
  }
  sides[4] = {-axes.row(0), half};
  sides[5] = {axes.row(0), half};
  for (int k = 0; k < 8; ++k) {
    const double x = k < 4 ? -half : half;
    const auto on = [&](int roof) {
      return (roof % 2 == 0 ? -1 : 1) * (roofs[roof].height + roofs[roof].slope * x);
    };
    corners.row(k) = Vec3(x, on(k % 2), on(2 + k / 2 % 2)).transpose() * axes;
  }
}

// The sides, each weighted by how far the point is beyond it, add up to one separating plane.
double TaperedBox::squared_distance(const Vec3& point) const {
  const Vec3 offset = point - origin;
  Vec3 normal = Vec3::Zero();
  double height = 0;
  for (const Side& side : sides) {
    const double beyond = std::max(0.0, side.normal.dot(offset) - side.offset);
    normal += beyond * side.normal;
    height += beyond * beyond;
  }
  return height > 0 ? height / normal.squaredNorm() * height : 0;
}

std::pair<double, double> TaperedBox::range(const Vec3& direction, const Vec3& from) const {
  const Eigen::Matrix<double, 8, 1> heights = corners * direction;
  const double base = direction.dot(origin - from);
  return {base + heights.minCoeff(), base + heights.maxCoeff()};
}

bool TaperedBox::excludes(const std::array<Vec3, 3>& points) const {
  const Vec3 a = points[0] - origin, b = points[1] - origin, c = points[2] - origin;
  return std::any_of(sides.begin(), sides.end(), [&](const Side& side) {
    return std::min({side.normal.dot(a), side.normal.dot(b), side.normal.dot(c)}) > side.offset;
  });
}

bool TaperedBox::meets_segment(const Vec3& from, const Vec3& to) const {
  double enter = 0, leave = 1;
  for (const Side& side : sides) {
    const double a = side.normal.dot(from - origin) - side.offset,
                 b = side.normal.dot(to - origin) - side.offset;
    if (a > 0 && b > 0) return false;
    if (a > 0) enter = std::max(enter, a / (a - b));
    if (b > 0) leave = std::min(leave, a / (a - b));
  }
  return enter <= leave;
}

}  // namespace rbfmesh
