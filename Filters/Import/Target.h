// Any surface or line data as a target for curving or fitting.
#ifndef RBFMesh_Target_h
#define RBFMesh_Target_h

#include <vtkAlgorithm.h>

#include "Core/curving/curve.h"
#include "Filters/Data/Blocks.h"
#include "Filters/Data/Digest.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {

/// The shape on an input `port` of `filter`: the exact one, if it comes unchanged from the CAD
/// reader; or else its triangles for a mesh of three dimensions, or its segments for one of two.
/// Adds it to `hash`. Collective. Throws InvalidInput if no rank has any.
Surface ReadShape(vtkAlgorithm* filter, int port, const Blocks& shape, int meshDimension, Job& job,
                  Digest& hash);

}  // namespace rbfmesh::filters

#endif
