// Cylinders, cones, spheres, tori and other surfaces of revolution, and circles.
#pragma once

#include "Core/surfaces/slip_surface.h"

namespace rbfmesh {

/// A distance from an axis, and a height along it.
using Meridional = Eigen::Vector2d;

/// The curve that is turned about the axis.
struct Profile {
  struct Foot {
    Meridional point, normal;
    double curvature;  ///< Towards the normal.
  };

  Meridional origin = Meridional::Zero();
  /// Of an arc about the origin. With none, the curve is a graph over the line through the origin.
  std::optional<double> radius{};
  Meridional along = Meridional::UnitY();
  /// The graph's Chebyshev series, over `reach` to each side. It goes on along its tangents.
  Eigen::VectorXd series{};
  double reach = 1;

  Meridional across() const { return {along.y(), -along.x()}; }
  /// The graph's height at a distance along the line, and its first two derivatives.
  Vec3 height(double distance) const;
  Foot nearest(const Meridional& to) const;
};

struct Revolution : SlipSurface::Geometry {
  enum class Kind { Circle, Cylinder, Cone, Sphere, Torus, General };

  Revolution(Kind of_kind, Vec3 on_axis, Vec3 direction, Profile turned = {})
      : kind(of_kind),
        origin(std::move(on_axis)),
        axis(std::move(direction)),
        profile(std::move(turned)) {}

  Meridional meridional(const Vec3& point) const;
  double distance(const Vec3& point) const;
  SlipSurface::Foot slide(const Vec3& home, const Vec3& wanted) const override;
  const char* name() const override;

  Kind kind;
  Vec3 origin, axis;
  Profile profile;  ///< Of a circle, its origin alone.
  /// Whether a point keeps its own small distance from it, such as a file's rounding has given it.
  bool keeps_offsets = true;
};

}  // namespace rbfmesh
