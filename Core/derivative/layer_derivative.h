// The derivative of WallLayers::restore().
#pragma once

#include "Core/support/tape.h"
#include "Core/warp/wall_layers.h"

namespace rbfmesh {

class LayerDerivative {
 public:
  /// The arguments are those of restore(). Keeps references to all but `points`; the tape refers to
  /// `layers`.
  LayerDerivative(Tape& tape, const WallLayers& layers, const Points& walls,
                  const std::vector<double>& scales, const Points& points);

  /// Of the points that restore() leaves, from those of its arguments.
  Variation restored(Variation walls, Variation scales, Variation points) const;

 private:
  Variation wall_turns(Variation walls) const;
  Variation gradients(Variation points) const;
  Variation corrections(Variation walls, Variation scales, Variation points) const;
  Variation with_means(Variation values, Index stride) const;

  Tape& tape_;
  const WallLayers& layers_;
  const Points& walls_;
  const std::vector<double>& scales_;
  Index anchors_;
  Orientation orientation_;
  std::vector<Mat3> facet_turns_, turn_sums_, rotations_;  // empty for a shell
  std::shared_ptr<const std::vector<WallLayers::Correction>> corrections_;
};

}  // namespace rbfmesh
