// Finds cells that lie on top of others inside a mesh, where its boundary does not show them.
#pragma once

#include "Core/quality/inspection.h"

namespace rbfmesh {

/// The sides of a volume or planar mesh that have two cells on the same side of them: where a cell
/// is repeated, or three share a side. `neighbours` is from side_neighbours(). Collective.
Overlap find_stacked_cells(const Mesh& mesh, const Lists& neighbours, const Partition& partition);

}  // namespace rbfmesh
