// The assignment problem.
#pragma once

#include <functional>

#include "Core/support/types.h"

namespace rbfmesh {

/// For each row a column of its own, or kNone, such that the sum of the costs is least. A row with
/// none costs `most`. Costs are not stored; if most rows have a clear choice, each is asked once.
std::vector<Index> least_assignment(Index rows, Index columns, double most,
                                    const std::function<double(Index, Index)>& cost);

}  // namespace rbfmesh
