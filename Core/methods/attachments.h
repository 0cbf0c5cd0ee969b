// Improves the shells and beams beside a mesh, once its cells are placed.
//
// They have ridden along with the warp. Their points that are given, or that the mesh's cells use,
// now stay. The shells are untangled and optimised as a mesh of their own, and then the beams that
// the warp has crushed are drawn out evenly between the points that hold them.
#pragma once

#include "Core/constraints/anchors.h"
#include "Core/optimizer/newton.h"

namespace rbfmesh {

/// Collective. The domain must have attachments. Returns whether the optimiser converged.
bool improve_attachments(const Domain& domain, const AnchorSet& anchors,
                         const AdaptOptions& options, const Budget& budget, Points& points);

}  // namespace rbfmesh
