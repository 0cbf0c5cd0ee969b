// The product of a sparse matrix and a list of vectors, in vector code chosen at run time.
#pragma once

#include "Core/support/sparse_matrix.h"

namespace rbfmesh {

/// Takes row i of the matrix times `x` off sums[i], for i in [begin, end), on this thread. `x` has
/// one spare vector at its end, since four numbers are read at a time.
void subtract_rows(const SparseMatrix& matrix, const Points& x, Index begin, Index end,
                   Points& sums);

}  // namespace rbfmesh
