// A surface or curve that points slide on.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "Core/support/infinity.h"
#include "Core/support/rotation.h"

namespace rbfmesh {

/// By its ends, the lower first: how far the middle of an edge lies from that of its chord.
using Bulges = std::map<std::pair<Index, Index>, Vec3>;

/// It has no end, so that a patch may grow. Copies share their geometry.
class SlipSurface {
 public:
  struct Foot {
    Vec3 point;
    Mat3 tangent;  ///< Projects a vector on the surface there.
    /// The normal of a surface, or the direction in which a curve bends; zero if it is flat.
    Vec3 normal = Vec3::Zero();
    /// A slide by t leaves the tangent by normal (t . curvature t) / 2.
    Mat3 curvature = Mat3::Zero();
  };

  /// One kind of surface that is not flat.
  class Geometry {
   public:
    virtual ~Geometry() = default;
    virtual Foot slide(const Vec3& home, const Vec3& wanted) const = 0;
    virtual const char* name() const = 0;
  };

  /// The flat space that `tangent` projects on.
  explicit SlipSurface(const Mat3& tangent);
  SlipSurface(std::shared_ptr<const Geometry> geometry, double spacing);

  /// The line, plane or surface of revolution that the simplices stand for; or else
  /// faceted_surface() of the same arguments.
  static SlipSurface through(const Points& points, const Lists& simplices,
                             const Points& facing = {}, const Bulges& bulges = {});
  /// The projector on the line or plane that the simplices lie in, if they do.
  static std::optional<Mat3> flat_tangent(const Points& points, const Lists& simplices);

  bool is_flat() const { return !geometry_; }
  /// Null if it is flat.
  const Geometry* geometry() const { return geometry_.get(); }
  /// Whether it has a formula, and is no reconstruction.
  bool is_exact() const { return is_exact_; }
  /// "plane", "cylinder", "free-form surface", ...
  const char* name() const;
  /// The root mean square of its edges; infinite if it is flat.
  double spacing() const { return spacing_; }
  /// Where a point at `home` on the surface gets to when it heads for `wanted`.
  Foot slide(const Vec3& home, const Vec3& wanted) const;
  /// How far `position` is from there.
  Vec3 leave(const Vec3& home, const Vec3& position) const {
    return position - slide(home, position).point;
  }
  /// The derivative of slide().point by `wanted`.
  Mat3 slope(const Vec3& home, const Vec3& wanted) const;

 private:
  Mat3 tangent_ = Mat3::Identity();
  std::shared_ptr<const Geometry> geometry_;
  double spacing_ = kInfinity;
  bool is_exact_ = true;

  friend SlipSurface faceted_surface(const Points&, const Lists&, const Points&, const Bulges&);
};

/// A smooth reconstruction, which goes on beyond its border along its tangents. Each simplex is a
/// quadratic patch, whose edges bulge as `bulges` say, or else as arcs that meet the normals at the
/// nodes.
///
/// `simplices` is not empty, and holds segments or triangles. `facing` is empty, or has a normal
/// for each; a point then never slides from one side of a thin body to the other.
SlipSurface faceted_surface(const Points& points, const Lists& simplices, const Points& facing,
                            const Bulges& bulges);

/// The edges that one triangle alone has; or the ends that one segment alone has, each as a segment
/// of no length.
Lists border_of(const Lists& simplices);
/// The points that the simplices do not surround.
Flags border_points(Index size, const Lists& simplices);

/// The projector on a curve of that direction, or on a surface of that normal.
inline Mat3 tangent_of(const Vec3& direction, bool is_curve) {
  const Mat3 along = direction * direction.transpose();
  return is_curve ? along : Mat3(Mat3::Identity() - along);
}

/// The projector on the directions that a symmetric positive semidefinite matrix all but ignores.
/// Axes that lie in that space or across it but for rounding come out exactly so.
Mat3 null_projector(const Mat3& matrix);

/// The inverse of such a matrix along the directions that it scales by more than `least`.
Mat3 inverse_above(const Mat3& matrix, double least);

}  // namespace rbfmesh
