// Meshes, motions and options for jobs whose points are tied to each other.
#pragma once

#include "tests/Core/constraints/jobs.h"

namespace rbfmesh::testing {

inline const Where kTop = [](const Vec3& p) { return near(p.y(), 1); };

/// Of period 2 along x and z.
inline Motion wave(std::uint32_t seed, double along_z = 1) {
  const Vec3 r = 3 * random_points(1, seed)[0];
  return [=](const Vec3& p) {
    const double phase = M_PI * (p.x() + along_z * p.z());
    return Vec3(p + Vec3(0.03 * r.x() * std::sin(M_PI * p.x()), 0.2 * std::sin(phase + r.y()), 0));
  };
}

/// Turns z, from 0 to 1, into an angle about the x axis.
inline Motion revolved(double angle, double inner) {
  return [=](const Vec3& p) {
    return Vec3(Eigen::AngleAxisd(angle * p.z(), Vec3::UnitX()) * Vec3(p.x(), inner + p.y(), 0));
  };
}

/// Makes one point of those at one place.
inline Mesh welded(Mesh mesh) {
  const Points all = std::exchange(mesh.points, {});
  for (Index& node : mesh.cells.values) {
    if (point_at(mesh.points, all[node]) == kNone) mesh.points.push_back(all[node]);
    node = point_at(mesh.points, all[node]);
  }
  return mesh;
}

inline Eigen::Isometry3d shift(double x, double z) {
  return Eigen::Isometry3d(Eigen::Translation3d(x, 0, z));
}
inline Eigen::Isometry3d turn(double angle) {
  return Eigen::Isometry3d(Eigen::AngleAxisd(angle, Vec3::UnitX()));
}
inline Where plane(int axis, double at) {
  return [=](const Vec3& p) { return near(p[axis], at); };
}

inline const OptionsFor kDetect = [](const Adapter&) {
  AdaptOptions options;
  options.conditions.periodicity = Periodicity::Detect;
  return options;
};

/// Declares a side and its image periodic.
inline OptionsFor declared(const Eigen::Isometry3d& transform, const Where& first, bool matching) {
  return [=](const Adapter& adapter) {
    const Boundary& boundary = adapter.boundary();
    PeriodicSides sides{"'a', 'b'", transform.linear(), transform.translation()};
    for (Index k = 0; matching && k < count(boundary.points); ++k) {
      if (first(boundary.points[k]))
        sides.points.emplace_back(k, point_at(boundary.points, transform * boundary.points[k]));
    }
    sides.first = facets_where(boundary, first);
    sides.second =
        facets_where(boundary, [&](const Vec3& p) { return first(transform.inverse() * p); });
    AdaptOptions options;
    options.conditions.periodic = {sides};
    return options;
  };
}

}  // namespace rbfmesh::testing
