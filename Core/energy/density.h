// The distortion term's density at the samples of cells, in vector code chosen at run time.
//
// T = J J_ref^-1 is divided by the cell's size at the start, and D = det T. The distortion
//
//     f = ((1 - theta) |T|^2 / d + theta) / chi^(2/d),    chi = (D + sqrt(D^2 + epsilon^2)) / 2,
//
// is 1 / mean ratio at that size, and theta keeps a cell from shrinking to mend its shape. With
// epsilon = 0 an inverted sample has infinite energy; a positive one untangles, after Garanzha et
// al., "Foldover-free maps in 50 lines of code" (2021). A sample's energy is
//
//     (g f - 1)_+^3 (f / (1 + f / knee))^power + r |T - T_start|^2 2d / (d + |T_start|^2),
//
// where g is its cell's goal, the mean ratio above which it has no distortion energy, and r its
// regularisation.
//
// With a stretch weight a < 1, f is lowered by the StretchRelief: the share 1 - a of what comes of
// stretch along the cell's own axes.
#pragma once

#include "Core/energy/energy.h"
#include "Core/energy/energy_model.h"
#include "Core/quality/distortion.h"

namespace rbfmesh {

/// Where a block's nodes are, and what is known of its cells.
struct PieceState {
  Configuration start;
  const Points& offsets;                       ///< Of each node from the start.
  const std::vector<double>& sizes;            ///< For each cell.
  const std::vector<double>& regularizations;  ///< For each cell.
  const std::vector<double>& goals;            ///< For each cell.
  const EnergyModel& model;
};

/// Whether the stretch weight applies to a table's pieces, which are then whole cells.
inline bool has_axes(const SampleTable& table) {
  return table.node_count == 1 << table.dimension ||
         (table.dimension == 3 && table.node_count == 6);
}

/// How many of a block's pieces make one task.
inline Index piece_grain(const PieceBlock& block) {
  return 8 * std::max(1, 1536 / count(block.table->entries));
}

// These work on the pieces [begin, end) of a block, on this thread. Outputs start at piece `begin`.
// At a Hessian blend of 0 the second derivative of D is left out. Damping is added to every
// regularisation but one of zero.

/// Samples that no `movable` node affects are left out. Shape of `gradients`: pieces x nodes. Says
/// for each piece whether it `is_poor`, with a sample below its goal.
void piece_values(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                  const Flags& movable, EnergyValue* values, Vec3* gradients,
                  std::uint8_t* is_poor);

// These two may leave the output of a piece as it is, unless it is `chosen`.

/// The Hessian times `direction`. Shape: pieces x nodes.
void piece_products(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                    const PieceState& state, const HessianMix& mix, const Points& direction,
                    Vec3* products);

/// The Hessian's blocks on and below the diagonal, by rows. Shape: pieces x nodes (nodes + 1) / 2.
void piece_hessians(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                    const PieceState& state, const HessianMix& mix, Eigen::Matrix3d* blocks);

/// The same for a regularisation of 1 alone, whose blocks are multiples of the identity.
void piece_laplacians(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                      double* entries);

}  // namespace rbfmesh
