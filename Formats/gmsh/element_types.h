// Gmsh's element types and the order of their nodes.
#pragma once

#include "Formats/mesh/cell_type.h"

namespace rbfmesh::formats {

/// Null for a type that is not supported: incomplete ones above order 2, and pyramids above it.
/// Threads may call it at once.
const CellType* gmsh_type(std::int64_t code);
/// The type of a shape with that many nodes, or null.
const CellType* gmsh_type_with(Shape shape, int nodes);

struct GmshElement {
  int code = 0;
  std::vector<int> order;  ///< For each of Gmsh's nodes, its place in the element or line.
};

/// How an element with a nodal basis is written; with `mirrored`, turned inside out.
std::optional<GmshElement> as_gmsh(const Element& element, bool mirrored);
/// A line whose nodes go from end to end.
std::optional<GmshElement> as_gmsh_line(int nodes);

}  // namespace rbfmesh::formats
