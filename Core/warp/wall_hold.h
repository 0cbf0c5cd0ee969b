// How firmly the optimiser is to keep the cells at walls as the warp has made them.
#pragma once

#include "Core/warp/wall_layers.h"

namespace rbfmesh {

/// From 0 for a cell like any other, to 1 at the bottom of a wall layer.
struct WallDepth {
  double value = 0;
  /// Its derivatives by the cell's shape, and by the turn's share.
  double by_shape = 0, by_turn = 0;
};

struct WallHold {
  /// For each of `cells`. One whose `shapes` in the warp is poor has little to keep, and gets less.
  std::vector<WallDepth> depths(const Mesh& cells, const std::vector<double>& shapes) const;

  const WallLayers& thin;
  const WallLayers* thick = nullptr;  ///< Null if no body has turned far.
  double turn_share = 0;              ///< See BodyMotion::Map.
};

}  // namespace rbfmesh
