// Turns relations, which may overlap or contradict each other, into one definition for each point.
#pragma once

#include "Core/constraints/slips.h"

namespace rbfmesh {

/// The displacement of `point` is `rotation` times the weighted sum of its masters', and the gap.
struct Tie {
  Index point;
  Weights masters;
  Mat3 rotation;
  Index match;
  /// Where given points break the match, the gap is `gap_turn` times theirs as seen at this anchor.
  Index gap_at;
  Mat3 gap_turn;
};

struct Ties {
  /// Of two points that are each other's images, the one with more freedom is tied. Given and rigid
  /// points never are. A point that is its own image is bound to the axis in `slips`.
  Ties(const std::vector<Match>& matches, const Points& rest, const Flags& is_rigid, Slips& slips);

  std::vector<Tie> all;          ///< Each after those of its masters.
  std::vector<Index> of_anchor;  ///< kNone if it is not tied.
  /// For each match, the relations that no tie enforces.
  std::vector<std::vector<Index>> loose;
};

}  // namespace rbfmesh
