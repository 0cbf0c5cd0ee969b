// What a user should be told of a result.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/adapt_options.h"
#include "Core/adapt_result.h"
#include "Core/domain/domain.h"

namespace rbfmesh {

/// Collective. Adds warnings of flat input cells, inverted cells and iterates left out.
[[deprecated]] void add_warnings(const Domain& domain, const AdaptOptions& options,
                                 AdaptResult& result);

}  // namespace rbfmesh
