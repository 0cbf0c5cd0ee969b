// Carries the inside of a face with its edges, and lays it on the new face.
//
// The motion of the edges is interpolated. Where that leaves the face off the new one, a smoothing
// thin-plate spline draws the two together by nearest points both ways, and is made softer and
// softer, as in Chui and Rangarajan, "A new point matching algorithm for non-rigid registration"
// (2003). So the large scales settle first, and nodes do not bunch up.
#pragma once

#include "Core/fitting/brep.h"
#include "Core/rbf/affine.h"
#include "Core/rbf/sites.h"

namespace rbfmesh {

struct FaceMotion {
  Affine body;     ///< The motion of the whole.
  Sites sites;     ///< On its edges, and at landmarks.
  Points targets;  ///< For each of those.
};

/// Where the `points` of the old face go on the `target`. `normals` are theirs, turned with the
/// body.
std::vector<Brep::Foot> carry_face(const Points& points, const Points& normals,
                                   const FaceMotion& motion, const BrepSearch& target);

}  // namespace rbfmesh
