// The element types of Abaqus and CalculiX.
#pragma once

#include <string_view>

#include "Formats/mesh/cell_type.h"

namespace rbfmesh::formats {

struct AbaqusType {
  const CellType* cell = nullptr;  ///< Null if the element is not part of the mesh.
  bool is_shell = false;
  bool is_connector = false;  ///< A spring, mass or the like, which has no shape to keep.
  int layered_nodes = 0;      ///< Of a cohesive or gasket element: those of its two faces.
  /// Where the nodes of the faces are optional: what an element is that lacks any of them.
  const CellType* least = nullptr;
};

/// `name` is in upper case.
AbaqusType abaqus_type(std::string_view name);

/// The side that a label such as "S3" or "E1" names, in the numbering of Core; or kNone.
int abaqus_side(Shape shape, bool is_shell, std::string_view label);

}  // namespace rbfmesh::formats
