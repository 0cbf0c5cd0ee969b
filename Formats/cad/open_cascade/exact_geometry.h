// A CAD file's surfaces and curves as Core's slip surfaces.
#pragma once

#include "Formats/cad/cad.h"
#include "Formats/io/array_tree.h"

namespace rbfmesh::formats {

/// From pack_shape(). Threads may use the exact shape at once. Throws IsolatedFailure.
CadFile unpack_cad(const ArrayNode& packed);

}  // namespace rbfmesh::formats
