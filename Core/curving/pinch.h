// Keeps open the cells that the target would pinch shut.
#pragma once

#include "Core/curving/projection.h"

namespace rbfmesh {

/// In places the Jacobian of a cell depends on nodes of the target alone: between two of its sides
/// that lie on one smooth wall, say, whose angle opens to a half turn. No motion of the interior
/// helps there, so the cell's nodes are drawn back towards its uncurved shape until it is open.
/// Corners stay on the target.
///
/// Returns the points of the wall that were drawn back, the same on each rank. Collective.
std::vector<Index> ease_pinched_cells(const RaisedMesh& raised, const Wall& wall,
                                      Projection& projection);

}  // namespace rbfmesh
