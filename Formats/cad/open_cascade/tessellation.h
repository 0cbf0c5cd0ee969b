// Turns a shape into arrays that can leave the process that parsed it.
#pragma once

#include <TopoDS_Shape.hxx>

#include "Formats/io/array_tree.h"

namespace rbfmesh::formats {

double diagonal_of(const TopoDS_Shape& shape);

/// Triangulates the shape, which is in millimetres. Faces that share an edge share its points.
///
///   numbers   the reals: the millimetres in the file's unit, and the triangles' greatest sag
///   points    the reals: x, y, z
///   faces     the text: their surfaces. A child for each, whose `shape` is the number of its
///             surface and of its solid, whose integers are the points of its triangles, and whose
///             reals are u and v at each of those
///   edges     the same, with curves, the points of segments, and one parameter at each
ArrayNode pack_shape(const TopoDS_Shape& shape, double millimetres);

}  // namespace rbfmesh::formats
