// Recognises a shape that is in other units than the mesh.
#pragma once

#include <string>

#include "Core/curving/surface.h"
#include "Core/mesh/boundary.h"

namespace rbfmesh {

/// Of the ratios between common units of length, the one that lays `shape` on the boundary, or else
/// gives it the size of one of its bodies; 1 unless another does so far better.
double recognize_scale(const Boundary& boundary, const Surface& shape);

/// That the shape called `name` was scaled by this.
std::string scale_warning(const char* name, double scale);

/// Throws InvalidInput unless it is positive and finite.
void validate_scale(double scale);

}  // namespace rbfmesh
