// How far apart the points of the mesh at rest are.
#pragma once

#include "Core/constraints/constraint_map.h"

namespace rbfmesh {

/// The longest distance from a point to a node of its cells, over their order. The thickness of a
/// mesh one cell thick does not count.
double spacing_at(const Domain& domain, const ConstraintMap& map, Index point);

/// Collective. That of each point.
std::vector<double> point_spacings(const Domain& domain, const ConstraintMap& map);

}  // namespace rbfmesh
