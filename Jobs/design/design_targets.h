// Where a design's values put the points of its patches, and the derivatives of that.
#pragma once

#include <functional>

#include "Core/support/rotation.h"
#include "Jobs/design/design.h"
#include "Jobs/motions/picking.h"
#include "Jobs/report/report.h"

namespace rbfmesh::jobs {

/// What a design needs of a mesh. Both are collective, and throw InvalidInput.
struct DesignMesh {
  std::function<PickedPoints(const std::vector<std::string>& patches)> pick;
  /// Of points by the indices that a user knows.
  std::function<Points(const std::vector<std::int64_t>& points)> positions;
};

/// Each motion acts on the points as the earlier ones have left them. Selections, a bump's profile
/// and a lattice's weights are those of the mesh at rest, and normals turn with earlier rotations.
class DesignTargets {
 public:
  /// Collective. Throws InvalidInput, naming the motion.
  DesignTargets(Design design, const DesignMesh& mesh);

  const Design& design() const { return design_; }
  /// The points of all patches that have a motion, in increasing order.
  const std::vector<Index>& ids() const { return ids_; }

  // These throw InvalidInput for values that are not finite, or a scale that is not positive.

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
  Points apply(const Values& values, std::vector<std::vector<Step>>* steps) const;

  Design design_;
  std::vector<Index> ids_;
  Points rest_;
  std::vector<Bound> bound_;  // for each motion
};

/// The report's key "matching", for that many points with targets.
inline Json::Value design_matching_figures(std::int64_t points) {
  return matching_figures("ids", "", points, "by their patches.");
}

}  // namespace rbfmesh::jobs
