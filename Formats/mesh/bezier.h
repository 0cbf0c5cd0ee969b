// The shape functions of Bezier cells.
#pragma once

#include "Core/mesh/element.h"

namespace rbfmesh::formats {

/// C(n, k) x^k (1 - x)^(n - k).
double bernstein(int n, int k, double x);

/// `nodes` are the lattice points of its control points, corners first. Not for pyramids.
Element::Pointer bezier_element(Shape shape, const Points& nodes, const std::array<int, 3>& degree);

}  // namespace rbfmesh::formats
