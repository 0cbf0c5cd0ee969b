// Any surface or line data as a target for curving.
#ifndef RBFMesh_Target_h
#define RBFMesh_Target_h

#include "Core/curving/curve.h"
#include "Filters/Data/Blocks.h"

namespace rbfmesh::filters {

/// The target's triangles for a mesh of three dimensions, or its segments for one of two.
/// Collective. Throws InvalidInput if no rank has any.
Surface ReadTarget(const Blocks& target, int meshDimension, Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
