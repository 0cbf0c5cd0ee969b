// What untangling and lifting share: the goal, the points that may move, and the verdict on a try.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/domain/constraints.h"
#include "Core/quality/validity.h"

namespace rbfmesh {

/// One position of the mesh, measured.
struct Standing {
  Points points;
  Orientation orientation;
  std::vector<double> shape;  ///< For each cell, its mean ratio against the reference.
  Validity validity;
  double worst = 0;          ///< The least shape, over all ranks.
  std::int64_t invalid = 0;  ///< Cells that had a volume and are not valid, over all ranks.

  /// Whether a cell had a volume at rest and is not valid now.
  bool is_invalid(Index cell) const {
    return !validity.valid[cell] && orientation.signs[cell] != 0;
  }
};

/// What is marked in both lists.
[[deprecated]] Flags both(Flags a, const Flags& b);

/// All calls are collective.
class [[deprecated]] Workspace {
 public:
  /// `start` is where interpolation left the points, and `sizes` the cells' stretch there. The
  /// first two must outlive this object.
  Workspace(const Domain& domain, const Constraints& constraints, Reference reference,
            const Points& start, std::vector<double> sizes);

  const Domain& domain() const { return domain_; }
  Reference reference() const { return reference_; }
  /// For each cell, the size against its reference that the energy's volume term holds it to.
  const std::vector<double>& sizes() const { return sizes_; }
  /// The work of one pass over the whole mesh; see SampledMesh::work().
  double mesh_work() const { return mesh_work_; }

  /// Whether a point is bound to a track, or to the surface of a shell. Not collective.
  bool is_bound(Index point) const { return shell_ || constraints_.roles[point] == Role::Slides; }
  /// Where such a point gets to when it heads for `wanted`. Not collective.
  Track::Foot slide(Index point, const Vec3& wanted) const;

  /// The points that may move. Boundary that follows the map does so only if `following`.
  Flags movable(bool following) const;
  /// The cells that use one of `points`.
  Flags cells_of(const Flags& points) const;
  /// The points of `cells` and those up to `rings` - 1 cells away from them.
  Flags points_near(const Flags& cells, int rings) const;

  Standing measure(Points points) const;
  /// The same for points whose orientation, shapes and validity are known.
  Standing standing(Points points, Orientation orientation, std::vector<double> shape,
                    Validity validity) const;

 private:
  const Domain& domain_;
  const Constraints& constraints_;
  Reference reference_;
  std::vector<double> sizes_;
  double mesh_work_;
  std::optional<Track> shell_;
  Vec3 shell_home_ = Vec3::Zero();  // any point on it
  Points shell_offsets_;            // of curved cells' nodes from the facets between their corners
};

}  // namespace rbfmesh
