// The constants that several parts of fitting share, each with its reason.
#pragma once

namespace rbfmesh {

struct FitTuning {
  /// A change on a face or an edge draws its neighbourhood along over this many times its size. The
  /// strain that it leaves is then about a fifth.
  double blend = 8;
  /// Radians. An edge may be blunter than the feature angle, but one below this is no kink.
  double kink = 0.17;
  /// Coarse facets have sharp edges that their shape has not, but seldom this many times as sharp
  /// as the feature angle.
  double sure_edge = 1.5;
};

inline constexpr FitTuning kFitTuning;

}  // namespace rbfmesh
