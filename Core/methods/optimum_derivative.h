// The derivative of the energy's minimum, by the implicit function theorem: the forces on the
// unknowns stay zero, which takes one solve with the exact Hessian.
//
// The forces depend on the warp in several ways: through the held points, the tether, the cells'
// sizes, and the shapes in the warp, which set the reach and the hold on wall layers.
#pragma once

#include "Core/derivative/warp_derivative.h"
#include "Core/methods/optimization.h"

namespace rbfmesh {

/// Of the points at `optimum`, which is converged. For a volume or planar mesh on one rank. The
/// tape refers to `optimum` and to what `problem` does.
Variation optimum_derivative(Tape& tape, const Problem& problem, const Optimum& optimum,
                             const WarpDerivative& warp);

}  // namespace rbfmesh
