// The faces of a mesh of 2D cells, and its normals.
#pragma once

#include "Core/mesh/boundary.h"

namespace rbfmesh::jobs {

/// The points of each smooth face of a shell, in an order that their positions give. There are none
/// in a volume mesh or a planar one, or on several ranks.
std::vector<std::vector<Index>> shell_faces(const Mesh& mesh, const Partition& partition,
                                            double feature_angle);

/// Sets `directions`, as offset_directions() does, at the points of the cells whose nodes are all
/// `chosen` and not all on the `boundary`. They are on the side from which most connected cells
/// run anticlockwise. Collective.
void set_shell_directions(const Mesh& mesh, const Boundary& boundary, const Partition& partition,
                          const Flags& chosen, double feature_angle, Points& directions);

}  // namespace rbfmesh::jobs
