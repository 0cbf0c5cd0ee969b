// Where a design's values put the points of its patches, and the derivatives of that.
#pragma once

#include "Core/support/rotation.h"
#include "Jobs/design/design_dimensions.h"
#include "Jobs/report/report.h"

namespace rbfmesh::jobs {

/// Dimensions come first. Each other motion acts on the points as the earlier ones have left them.
/// Selections, a bump's profile and a lattice's weights are those of the mesh at rest, and normals
/// turn with earlier rotations.
class DesignTargets {
 public:
  /// Collective. Throws InvalidInput, naming the motion.
  DesignTargets(Design design, const DesignMesh& mesh);

  /// With the dimensions' values at rest.
  const Design& design() const { return design_; }
  /// The points of all patches that have a motion, in increasing order.
  const std::vector<Index>& ids() const { return ids_; }

  /// The faces that must give way to a dimension.
  std::vector<NamedPatch> sliding_faces() const {
    return dimensions_ ? dimensions_->sliding_faces() : std::vector<NamedPatch>();
  }

  // These are collective. They throw InvalidInput for values that are not finite, a scale or a
  // dimension that is not positive, or faces that no longer meet.

  Points targets(const Values& values) const;
  Points jvp(const Values& values, const Values& changes) const;
  Values vjp(const Values& values, const Points& gradients) const;

 private:
  /// A point that a motion acts on.
  struct Member {
    Index place;  // in ids_
    double weight;
    Vec3 normal;  // at rest, with a bump's profile
  };
  struct Bound {
    Index first_value;
    std::vector<Member> members{};
    Lattice lattice{};
  };
  struct Step;

  Bound bind(const NamedMotion& motion, const PickedPoints& picked, const DesignMesh& mesh) const;
  void require_usable(const Values& values) const;
  Points apply(const Values& values, std::vector<std::vector<Step>>* steps) const;

  Design design_;
  std::vector<Index> ids_;
  Points rest_;
  std::vector<Bound> bound_;                      // for each motion
  std::shared_ptr<DesignDimensions> dimensions_;  // null if there are none
};

/// The report's key "matching", for that many points with targets.
inline Json::Value design_matching_figures(std::int64_t points) {
  return matching_figures("ids", "", points, "by their patches.");
}

}  // namespace rbfmesh::jobs
