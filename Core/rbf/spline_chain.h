// The derivative of x -> x + s(x) for thin-plate splines s, taken one after another, by the points
// and by the splines' centres and coefficients. It is in vector code chosen at run time.
#pragma once

#include "Core/rbf/thin_plate.h"

namespace rbfmesh {

/// A spline's parameters are its centres, and then its coefficients as ThinPlateSolver has them.
inline Index parameter_count(const ThinPlate& spline) { return 2 * count(spline.terms) + 4; }

/// `changes` has those of the points, and then those of each spline's parameters.
Points chain_changes(Span<ThinPlate> splines, const Points& points, const Points& changes);

/// The transpose of chain_changes().
Points chain_gradient(Span<ThinPlate> splines, const Points& points, const Points& weights);

}  // namespace rbfmesh
