// The straight cells on the corners of cells of any order.
#pragma once

#include "Core/mesh/mesh.h"
#include "Core/mesh/partition.h"

namespace rbfmesh {

/// The same cells at order 1. The other nodes stay among the points, in no cell.
Mesh corner_cells(const Mesh& mesh);

/// Corners x nodes: the share of each corner in the place of a node of the straight cell.
Eigen::MatrixXd straight_weights(const Element& element);

/// `values` at the corners, and at each other node what its straight cell makes of those.
/// Collective.
Points straight_field(const Mesh& mesh, Points values, const Partition& partition);

}  // namespace rbfmesh
