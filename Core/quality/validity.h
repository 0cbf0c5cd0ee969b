// Proof that cells are not inverted, by Bezier bounds on the Jacobian determinant.
#pragma once

#include "Core/quality/orientation.h"

namespace rbfmesh {

struct Validity {
  /// For each cell, a lower bound on min det J / max |det J| over the whole cell; in [-1, 1].
  std::vector<double> scaled_jacobian;
  /// For each cell, whether det J is proven to have the right sign throughout.
  Flags valid;
};

/// Certifies every cell of `mesh` with its points at `positions`. A cell with sign 0 is not valid.
Validity certify(const Mesh& mesh, const Points& positions, const Orientation& orientation);

}  // namespace rbfmesh
