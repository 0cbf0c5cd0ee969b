// Point arrays for a block that has gained nodes.
#ifndef RBFMesh_NodeValues_h
#define RBFMesh_NodeValues_h

#include <vtkPointData.h>

#include "Core/support/types.h"

namespace rbfmesh::filters {

/// New node k is the sum over j of Weights[Parents.offsets[k] + j] times old point Parents[k][j].
struct NodeRecipes {
  Lists Parents;
  std::vector<double> Weights;
};

/// Gives `to` each array of `from`, whose `points` old points come first. At a new node, real
/// values are interpolated. Integer markers take the least of its parents' values, so that a mark
/// spreads only between points that all have it. Ids, which name one point each, are -1.
void ExtendArrays(vtkPointData* from, Index points, const NodeRecipes& recipes, vtkPointData* to);

}  // namespace rbfmesh::filters

#endif
