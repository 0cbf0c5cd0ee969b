// Takes the wiggles that an interpolant leaves out of cells of order 3 and more.
//
// A solver converges at its full rate only if each derivative of a cell's map is smaller than the
// one before, by about the cell's size: Lenoir, "Optimal isoparametric finite elements and error
// estimates for domains involving curved boundaries" (1986). So an inner edge keeps its parabola
// alone, and the nodes within a face or a cell take the polynomial of least degree through those
// round them. Wall layers must follow their wall in every detail, so cells that this harms stay.
#pragma once

#include "Core/constraints/anchors.h"

namespace rbfmesh {

// Anchors and corners stay. Both are collective.

Points blend_interpolant(const Domain& domain, const AnchorSet& anchors, const Points& points);
/// After the optimiser, which has left a scaled Jacobian of `worst` that is not to fall.
Points blend_optimum(const Domain& domain, const AnchorSet& anchors, const Points& points,
                     double worst);

}  // namespace rbfmesh
