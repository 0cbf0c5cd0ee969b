// The dense step of a sparse Cholesky factorisation, in vector code chosen at run time.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// A front's columns are padded to a multiple of this, and so is their number.
constexpr Index kFrontPadding = 8;

/// `front` holds the lower triangle of a symmetric matrix by columns, `size` a side with its
/// padding. Its first `pivots` columns become those of the Cholesky factor, and the rest their
/// Schur complement. What lies above the diagonal is overwritten. False at a pivot that is not
/// positive.
bool eliminate_front(double* front, Index size, Index pivots);

}  // namespace rbfmesh
