// What a user should be told of a result.
#pragma once

#include "Core/adapt_options.h"
#include "Core/adapt_result.h"
#include "Core/domain/domain.h"

namespace rbfmesh {

/// Collective. Adds warnings of flat input cells, inverted cells, overlaps and iterates left out.
void warn_of_cells(const Domain& domain, const AdaptOptions& options, AdaptResult& result);

}  // namespace rbfmesh
