// Finds the formula of a surface in its facets.
#pragma once

#include "Core/surfaces/revolution.h"

namespace rbfmesh {

/// The simplest kind that passes through all nodes, to the digits that files hold, and that keeps
/// near `faceted` between them. That is their faceted_surface(). They must not be flat. With
/// `is_elementary`, no general surface of revolution is tried.
std::optional<Revolution> recognize(const Points& points, const Lists& simplices,
                                    const SlipSurface& faceted, bool is_elementary = false);

}  // namespace rbfmesh
