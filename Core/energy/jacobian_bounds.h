// A bound on the scaled Jacobian of finite elements.
#pragma once

#include "Core/energy/cell_bounds.h"

namespace rbfmesh {

/// It is taken at each of a cell's samples. Keeps a reference to `domain`.
std::unique_ptr<CellBounds> jacobian_bounds(const Domain& domain, double least, Purpose purpose);

/// One bound for all cells, whatever they were at rest.
std::unique_ptr<CellBounds> jacobian_aim(const Domain& domain, double aim, double width);

}  // namespace rbfmesh
