// Points that move as one, and the motions that their slip surfaces leave them.
#pragma once

#include "Core/constraints/slips.h"

namespace rbfmesh {

/// Its velocity at x is `shift` + lever(x) `turn`, for two unknowns that are both lengths.
class RigidBody {
 public:
  RigidBody(Span<Index> anchors, const Points& rest, const Slips& slips);

  /// Sets the members' positions to the rigid motion of `rest` that best fits those of the handles.
  void follow_handles(const Points& rest, Points& positions) const;
  /// The same for all members, among the motions that the body is allowed.
  void fit(const Points& rest, Points& positions) const;
  /// Turns the members, and then shifts them.
  void move(const Vec3& shift, const Vec3& turn, Points& positions) const;

  Mat3 lever(const Vec3& at) const { return (lead_ - skew(at - centre_) / radius_) * turns; }
  /// The second derivative by `turn` of the work of `forces`, which has one for each anchor.
  Mat3 curvature(const Points& positions, const Points& forces) const;

  std::vector<Index> members;
  /// Its given members, or else its fixed ones. If there are any, they decide its motion.
  std::vector<Index> handles;
  Mat3 shifts, turns;  ///< Project on what is allowed.

 private:
  Vec3 centre_;
  double radius_;
  Mat3 lead_;  // the velocity of the centre that a turn needs, to stay on the slip surfaces
};

}  // namespace rbfmesh
