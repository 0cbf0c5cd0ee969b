// Part 3 of the Robust method: the energy at the samples of cells, in vector code chosen at run
// time.
//
// T = J J_ref^-1 is divided by the cell's size in the warp, and D = det T. The distortion
//
//     f = ((1 - theta) |T|^2 / d + theta) / chi^(2/d),    chi = (D + sqrt(D^2 + epsilon^2)) / 2,
//
// is 1 / mean ratio at that size, and theta keeps a cell from shrinking to mend its shape. With
// epsilon = 0 an inverted sample has infinite energy; a positive one untangles, after Garanzha et
// al., "Foldover-free maps in 50 lines of code" (2021). A sample's energy is
//
//     (good f - 1)_+^3 (f / (1 + f / knee))^power + tether |T - T_warp|^2 2d / (d + |T_warp|^2).
#pragma once

#include "Core/quality/distortion.h"

namespace rbfmesh {

struct EnergyModel {
  double good = 1;
  double theta = 0.01;
  double epsilon = 0;
  int power = 3;
  double knee = 10;
  /// The tether of a cell at the bottom of a wall layer. Elsewhere it is kTether.
  double layer_tether = 1e3;
};

constexpr double kTether = 3e-5;

/// Where a block's nodes are, and what is known of its cells.
struct PieceState {
  Configuration warp;
  const Points& offsets;               ///< Of each node from the warp.
  const std::vector<double>& sizes;    ///< For each cell.
  const std::vector<double>& tethers;  ///< For each cell.
  const EnergyModel& model;
};

struct PieceValue {
  double energy = 0;
  double least_determinant = std::numeric_limits<double>::infinity();
  std::int64_t inverted = 0;  ///< Pieces.
};

// These work on the pieces [begin, end) of a block, on this thread. Outputs start at piece `begin`.
// `exactness` runs from 0 for a positive semidefinite stand-in for the Hessian, which leaves out
// the second derivative of D, to 1 for the Hessian itself.

/// Samples that no `movable` node affects are left out. Shape of `gradients`: pieces x nodes.
void piece_values(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                  const Flags& movable, PieceValue* values, Vec3* gradients);

/// The Hessian times `direction`. Shape: pieces x nodes.
void piece_products(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                    double exactness, const Points& direction, Vec3* products);

/// The Hessian's blocks on and below the diagonal, by rows. Shape: pieces x nodes (nodes + 1) / 2.
void piece_hessians(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                    double exactness, Eigen::Matrix3d* blocks);

}  // namespace rbfmesh
