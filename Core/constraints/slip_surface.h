// A surface or curve that points slide on.
#pragma once

#include <array>
#include <limits>
#include <optional>

#include "Core/constraints/facets.h"
#include "Core/mesh/facet_tree.h"
#include "Core/support/rotation.h"

namespace rbfmesh {

/// It has no end, so that a patch may grow: a curved one goes on beyond its border along its
/// tangents. Each simplex of a curved one is a quadratic patch, whose edges bulge as the cells' own
/// do, or on linear cells as arcs that meet the normals at the nodes. Its tangents are continuous.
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

  /// The flat space that `tangent` projects on.
  explicit SlipSurface(const Mat3& tangent);
  /// `simplices` is not empty, and holds segments or triangles. `facing` is empty, or has a normal
  /// for each; a point then never slides from one side of a thin body to the other.
  SlipSurface(const Points& points, const Lists& simplices, const Points& facing,
              const Bulges& bulges);

  /// The projector on the line or plane that the simplices lie in, if they do.
  static std::optional<Mat3> flat_tangent(const Points& points, const Lists& simplices);

  bool is_flat() const { return !tree_; }
  /// The root mean square of its edges; infinite if it is flat.
  double spacing() const { return spacing_; }
  /// Where a point at `home` on the surface gets to when it heads for `wanted`.
  Foot slide(const Vec3& home, const Vec3& wanted) const;

 private:
  struct Patch {
    std::array<Vec3, 3> directions;  // at each corner, the normal or the curve's tangent
    std::array<Vec3, 3> bulges;      // of the edge from each corner to the next
  };

  Foot foot_at(const FacetTree::Nearest& place) const;

  Mat3 tangent_ = Mat3::Identity();
  std::optional<FacetTree> tree_;
  double spacing_ = std::numeric_limits<double>::infinity();
  Points points_;
  Lists simplices_;
  Points facing_;
  std::vector<Patch> patches_;
};

/// The projector on the directions that a symmetric positive semidefinite matrix all but ignores.
/// Axes that lie in that space or across it but for rounding come out exactly so.
Mat3 null_projector(const Mat3& matrix);

}  // namespace rbfmesh
