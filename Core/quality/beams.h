// The straight pieces of beam elements, and where they run on into each other.
#pragma once

#include <array>

#include "Core/quality/validity.h"

namespace rbfmesh {

struct BeamSegments {
  /// Each beam has its nodes from end to end.
  BeamSegments(const Lists& beams, Index point_count);

  /// A point at which two segments meet, and no others.
  struct Joint {
    std::array<Index, 3> points;  ///< With that one in the middle.
    std::array<Index, 2> segments;

    /// The angle in radians by which the line turns there.
    double turn(const Points& at) const;
  };

  Lists ends;                  ///< For each segment.
  std::vector<Index> beam_of;  ///< For each segment.
  std::vector<Joint> joints;
};

/// For each beam. The scaled Jacobian is 1 if it is valid, 0 if it has collapsed and -1 if it has
/// folded: if at a joint the line doubles back, or turns by 120 degrees more than at `rest`.
Validity certify_beams(const Lists& beams, const Points& rest, const Points& positions);

}  // namespace rbfmesh
