// Judges the cells of a mesh as finite volumes, as OpenFOAM's checkMesh does.
#pragma once

#include "Core/quality/coupled_faces.h"
#include "Core/quality/inspection.h"

namespace rbfmesh {

/// A cell is valid if its volume is positive, and its centroid lies behind each of its faces. Its
/// scaled Jacobian is that of certify(), but never above 0 if it is not valid, nor below if it is.
Validity certify_finite_volumes(const Mesh& mesh, const Points& positions,
                                const Orientation& orientation);

/// How a solver joins the cells of a mesh, and what it asks of them.
struct FaceSetting {
  Lists neighbours;  ///< From side_neighbours().
  std::vector<CoupledFace> coupled;
  Limits limits;
  FlatAxes flat_axes;
};

/// Collective.
FaceQuality measure_faces(const Mesh& mesh, const FaceSetting& setting, const Partition& partition,
                          const Points& positions, const Orientation& orientation);

}  // namespace rbfmesh
