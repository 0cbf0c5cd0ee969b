// Carries a structural model's displacements to a wall whose points are different, and loads back.
//
// A wall point x hangs on a rigid arm from its foot f on the structure, and moves by
//
//     u(f) + (R(f) - I) (x - f).
//
// The displacement u and the quaternion of the rotation R are interpolated by a thin-plate spline
// with finer levels. So rigid motions are met exactly, and the transpose keeps force and moment.
#pragma once

#include <array>
#include <memory>

#include "Core/mapping/site_rotations.h"
#include "Core/warp/multilevel.h"

namespace rbfmesh {

/// Whether it is finite, and so are the products that a Mapper takes of it.
inline bool is_mappable(const Vec3& vector) { return (vector.array().abs() < 1e50).all(); }

/// One thread may use it at a time. All calls throw InvalidInput.
class Mapper {
 public:
  struct Loads {
    Points forces, moments;
  };

  Mapper(const Points& structure, const Points& wall);
  Mapper(const Mapper&) = delete;
  Mapper& operator=(const Mapper&) = delete;

  /// The wall's displacements. `rotations` are vectors in radians, or empty: they are then found
  /// from the displacements. With `linear` both count as small, whatever their size, as those of a
  /// mode shape do.
  Points map(const Points& displacements, const Points& rotations, bool linear);
  /// The loads on the structure that do the work of `forces` on the wall, at the last map(); at
  /// rest before any, and after a linear one. Moments remain where rotations were given, and about
  /// the axis of a beam.
  Loads transpose(const Points& forces);

  /// Of wall that is far from the structure; may be empty.
  std::string distance_warning() const;
  /// Whether a map() with no rotations leaves out a twist that would move the wall.
  bool misses_twist();

 private:
  /// How the wall hangs on the structure.
  struct Links {
    Points feet;  // flattened
    Multilevel::Probe probe{};
    Points arms{};  // empty if all are nothing
  };
  struct Pose {
    const Links* links;
    bool has_rotations;
    std::optional<SiteRotations> rotations{};   // only with arms
    std::vector<Eigen::Quaterniond> at_feet{};  // not normalised
  };
  using Quaternions = std::vector<Eigen::Quaterniond>;

  const Links& links(bool has_rotations);
  Pose pose_at(const Points& displacements, const Points& rotations);
  Pose rest_pose(bool has_rotations);
  Points linear_map(const Pose& pose, const Points& displacements, const Points& spins) const;

  Index point_count_;
  Vec3 centre_;
  Points wall_;   // from the centre, as the structure is
  Lists groups_;  // of the wall's points, and so of their feet
  Structure structure_;
  Multilevel interpolant_;
  std::array<std::unique_ptr<Links>, 2> links_;  // without rotations, and with
  std::optional<Pose> last_;
};

}  // namespace rbfmesh
