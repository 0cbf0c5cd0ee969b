// Gives a wall's layers a new first height.
//
// The layers' points move along their own lines. Where that changes their thickness, the cells
// beyond are morphed to fit, as a mesh of their own. If the whole has then come to fail one of the
// solver's tests, it is improved with the first layer held.
#pragma once

#include "Core/adapt.h"
#include "Core/domain/domain.h"

namespace rbfmesh {

/// `solver` is what the domain was made with. The result lacks its input's figures and its
/// inspection.
AdaptResult respace(const Domain& domain, const Discretization& solver, const FirstHeights& wall,
                    const AdaptOptions& options, const Execution& execution);

}  // namespace rbfmesh
