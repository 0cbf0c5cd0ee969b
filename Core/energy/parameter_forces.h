// How the energy's forces change with what it is given, while the nodes stay where they are; and
// how cells' shapes change with their nodes. In vector code chosen at run time.
#pragma once

#include "Core/energy/density.h"

namespace rbfmesh {

// These work on the pieces [begin, end) of a block, on this thread. Outputs start at piece `begin`.
// A cell's parameters are the logarithms of its size and of its regularisation, and the goal.

/// The change of the forces when the start's nodes move by `moves` and each cell's parameters
/// change by its entry of `changes`. Shape: pieces x nodes.
void parameter_forces(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                      const Points& moves, const Points& changes, Vec3* forces);

/// The transpose of parameter_forces(). Shapes: pieces x nodes, and pieces.
void parameter_gradients(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                         const Points& weights, Vec3* by_moves, Vec3* by_changes);

/// Each piece's worst mean ratio under the model's stretch weight, and unless that is null, its
/// gradient. Shapes: pieces, and pieces x nodes.
void shape_gradients(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                     double* shapes, Vec3* gradients);

}  // namespace rbfmesh
