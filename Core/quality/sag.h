// How far a smooth surface may lie from the simplices that stand for it.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

constexpr double kSmooth = 0.64;  // the cosine of the sharpest bend in a smooth surface

/// For each point, the greatest sag of the `curved` simplices there. It is judged by how far their
/// corners lie from the planes of the others there that they meet smoothly.
std::vector<double> point_sags(const Points& points, const Lists& simplices, const Points& normals,
                               const Flags& curved);

}  // namespace rbfmesh
