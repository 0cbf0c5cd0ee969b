// VTK's numbers for the kinds of cell, and the orders of their nodes.
#pragma once

#include "Formats/mesh/cell_type.h"

namespace rbfmesh::formats {

constexpr int kVtkLine = 3, kVtkPolyLine = 4, kVtkPolygon = 7, kVtkPolyhedron = 42,
              kVtkLagrangeCurve = 68;

/// Nothing for a polyhedron, and for a kind that is not supported. Before version 2.1 of the files,
/// two edges of a Lagrange hexahedron had `each_others_place`.
std::optional<CellType> vtk_type(int code, int nodes, bool each_others_place);

struct VtkElement {
  int code = 0;
  std::vector<int> order;  ///< For each of VTK's nodes, its place in the element.
};

/// For a file before version 2.1. A pyramid loses the node in its base.
std::optional<VtkElement> as_vtk(const Element& element);

}  // namespace rbfmesh::formats
