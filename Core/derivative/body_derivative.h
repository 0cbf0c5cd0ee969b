// The derivative of the bodies' motion by the targets of its sites.
#pragma once

#include "Core/support/tape.h"
#include "Core/warp/body_motion.h"

namespace rbfmesh {

class BodyDerivative {
 public:
  /// `map` is motion.map(targets). The tape refers to `map`.
  BodyDerivative(Tape& tape, const BodyMotion& motion, const BodyMotion::Map& map,
                 const Points& targets, Variation change);

  /// Of map(points). The tape refers to `points`.
  Variation at(const Points& points) const;
  /// Of BodyMotion::scales(); a number for each.
  Variation scales() const;
  Variation turn_share() const { return turn_share_; }

 private:
  Variation affine_at(const Points& points) const;
  void follow_bodies();
  void follow_share(const Points& start, Variation of_start, Variation of_bodies);
  /// Of the steps' sites after a share `t` of the way.
  Variation sites_at(double t, const Points& start, Variation of_start, Variation of_bodies) const;
  Variation parameters(Index step, Variation before, Variation after) const;

  Tape& tape_;
  const BodyMotion& motion_;
  const BodyMotion::Map& map_;
  const Points& targets_;
  Variation change_;
  Variation affine_;  // its shift, and its gradient's columns
  Variation share_, turn_share_;
  std::vector<Variation> steps_;  // each one's parameters
};

}  // namespace rbfmesh
