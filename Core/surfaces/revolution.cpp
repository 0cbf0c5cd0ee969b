#include "Core/surfaces/revolution.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace rbfmesh {

Vec3 Profile::height(double distance) const {
  const double t = std::clamp(distance / reach, -1.0, 1.0);
  // Each holds a Chebyshev polynomial with its derivatives. The one before the first is the second.
  Vec3 sum = Vec3::Zero(), before(t, 1, 0), term(1, 0, 0);
  for (const double coefficient : series) {
    sum += coefficient * term;
    const Vec3 next = 2 * t * term + Vec3(0, 2 * term[0], 4 * term[1]) - before;
    before = std::exchange(term, next);
  }
  const double slope = sum[1] / reach;
  return {sum[0] + slope * (distance - t * reach), slope,
          std::abs(distance) <= reach ? sum[2] / (reach * reach) : 0};
}

Profile::Foot Profile::nearest(const Meridional& to) const {
  if (radius) {
    const Meridional normal = to == origin ? Meridional::UnitX() : (to - origin).normalized();
    return {origin + *radius * normal, normal, -1 / *radius};
  }
  const double x = along.dot(to - origin), y = across().dot(to - origin);
  double at = x;
  Vec3 h = height(at);
  for (int k = 0; k < 100 && series.size() > 0; ++k) {
    const double metric = 1 + h[1] * h[1];
    const double step =
        (x - at + (y - h[0]) * h[1]) / std::max(metric - (y - h[0]) * h[2], metric / 2);
    h = height(at += step);
    if (std::abs(step) <= 1e-15 * reach) break;
  }
  return {origin + at * along + h[0] * across(), (across() - h[1] * along).normalized(),
          h[2] / std::pow(1 + h[1] * h[1], 1.5)};
}

Meridional Revolution::meridional(const Vec3& point) const {
  const double height = axis.dot(point - origin);
  return {(point - origin - height * axis).norm(), height};
}

double Revolution::distance(const Vec3& point) const {
  const Meridional at = meridional(point);
  return (at - (kind == Kind::Circle ? profile.origin : profile.nearest(at).point)).norm();
}

SlipSurface::Foot Revolution::slide(const Vec3& home, const Vec3& wanted) const {
  const auto outward = [&](const Vec3& point) -> Vec3 {
    return axis.cross(point - origin).cross(axis);
  };
  Vec3 out = outward(wanted);
  if (out.isZero(0)) out = outward(home);
  out = out.isZero(0) ? axis.unitOrthogonal() : out.normalized();
  const Vec3 round = axis.cross(out);
  const auto in_space = [&](const Meridional& v) -> Vec3 { return v.x() * out + v.y() * axis; };
  const Meridional from = meridional(home);
  // As a move from home, so that rounding goes with the move's size and not with the radius.
  const auto placed = [&](const Meridional& at) -> Vec3 {
    if (wanted == home && keeps_offsets) return home;
    return home + (at.y() - from.y()) * axis + (at.x() * out - outward(home));
  };
  const Mat3 hoop = tangent_of(round, true);
  if (kind == Kind::Circle) {
    const Meridional at = keeps_offsets ? from : profile.origin;
    return {placed(at), hoop, -out, hoop / at.x()};
  }

  const Profile::Foot start = profile.nearest(from), foot = profile.nearest(meridional(wanted));
  const double offset = keeps_offsets ? start.normal.dot(from - start.point) : 0;
  const Meridional at = foot.point + offset * foot.normal;
  const Vec3 normal = in_space(foot.normal);
  const Mat3 tangent = tangent_of(normal, false);
  const bool is_pole = std::abs(at.x()) <= 1e-9 * std::abs(at.y());
  return {placed(at), tangent, normal,
          foot.curvature * (tangent - hoop) +
              (is_pole || at.x() == 0 ? foot.curvature : -foot.normal.x() / at.x()) * hoop};
}

const char* Revolution::name() const {
  constexpr std::array kNames{"circle", "cylinder", "cone",
                              "sphere", "torus",    "surface of revolution"};
  return kNames.at(static_cast<std::size_t>(kind));
}

}  // namespace rbfmesh
