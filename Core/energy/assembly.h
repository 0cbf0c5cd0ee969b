// The Hessian as a matrix, to precondition with.
//
// Its rows are the unknowns and then the centres of polytopes. Those have no force on them, and
// spare the dense coupling through them. Points at the halo's edge are taken to stay.
#pragma once

#include "Core/energy/block_matrix.h"
#include "Core/energy/density.h"
#include "Core/energy/unknowns.h"

namespace rbfmesh {

/// How many of a block's pieces make one task.
inline Index piece_grain(const PieceBlock& block) {
  return 8 * std::max(1, 1536 / count(block.table->entries));
}

Lists coupling_pattern(const Unknowns& unknowns);

/// The diagonal is raised by `shift` times itself.
BlockMatrix assemble_hessian(const Unknowns& unknowns, const Lists& pattern,
                             const PieceState& state, const std::vector<double>& springs,
                             double exactness, double shift);

}  // namespace rbfmesh
