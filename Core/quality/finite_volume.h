// Cells as a finite-volume solver sees them, with the definitions of OpenFOAM's checkMesh.
//
// A face is cut into triangles about the mean of its points, which gives its area vector S and its
// centroid. A cell is cut into pyramids about the mean of those centroids, which gives its volume
// and its own centroid. The faces of a 2D cell are its edges, drawn out along its normal.
#pragma once

#include "Core/quality/coupled_faces.h"
#include "Core/quality/inspection.h"

namespace rbfmesh {

/// A cell is valid if its volume is positive, and its centroid lies behind each of its faces. Its
/// scaled Jacobian is that of certify(), but never above 0 if it is not valid, nor below if it is.
Validity certify_finite_volumes(const Mesh& mesh, const Points& positions,
                                const Orientation& orientation);

/// With d the line between the centroids on its two sides, a face's non-orthogonality is the angle
/// between d and S. Its skewness is how far d passes from its centroid, over its own extent in that
/// direction or |d| / 5 if that is more. A boundary face has its cell's mirror image beyond it,
/// unless it is `coupled`. `neighbours` is from side_neighbours(). Collective.
FaceQuality measure_faces(const Mesh& mesh, const Lists& neighbours,
                          const std::vector<CoupledFace>& coupled, Communicator* ranks,
                          const Points& positions, const Orientation& orientation);

}  // namespace rbfmesh
