// Recognises a shape that is in other units than the mesh.
#pragma once

#include <optional>
#include <string>

#include "Core/curving/surface.h"
#include "Core/mesh/boundary.h"

namespace rbfmesh {

/// Scales `shape`, and returns the factor. Unless that is `given`, it is the ratio of two common
/// units of length that lays the shape on the boundary, or else gives it the size of one of its
/// bodies; 1 unless another does so far better. A warning then calls the shape by `name`.
double convert_units(Surface& shape, const char* name, const Boundary& boundary,
                     std::optional<double> given, std::vector<std::string>& warnings);

/// Throws InvalidInput unless it is positive and finite.
void validate_scale(double scale);

}  // namespace rbfmesh
