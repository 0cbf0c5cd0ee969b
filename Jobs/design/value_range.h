// How far one value of a design can go.
#pragma once

#include "Core/support/communicator.h"
#include "Jobs/design/design_targets.h"

namespace rbfmesh::jobs {

/// The least and the greatest of one of `values` for which `morph` gave a valid mesh with no cell
/// below `least_shape`. Each is within 2% of the way to one for which it did not, unless the search
/// ended first: at a full turn, a hundredfold scale or dimension, or a move of ten times the mesh's
/// size. Collective. Throws InvalidInput if `values` themselves give no such mesh.
std::pair<double, double> find_range(const DesignTargets& motions, Values values, Index value,
                                     double least_shape,
                                     const std::function<Report(const Values&)>& morph,
                                     Communicator* ranks = nullptr);

}  // namespace rbfmesh::jobs
