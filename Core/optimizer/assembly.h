// The Hessian as a matrix, to precondition with.
//
// Its rows are the unknowns and then the centres of polytopes. Those have no force on them, and
// spare the dense coupling through them. Points at the halo's edge are taken to stay.
#pragma once

#include "Core/linear/block_matrix.h"
#include "Core/optimizer/unknowns.h"

namespace rbfmesh {

Lists coupling_pattern(const Unknowns& unknowns);

/// The diagonal is raised by `shift` times itself.
BlockMatrix assemble_hessian(const Unknowns& unknowns, const Lists& pattern, const Hessian& hessian,
                             const HessianMix& mix, double shift);

}  // namespace rbfmesh
