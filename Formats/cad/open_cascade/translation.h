// Parses a CAD file. A damaged one may crash or hang the library, so call these in isolation.
#pragma once

#include "Formats/io/array_tree.h"
#include "Formats/io/input_file.h"

namespace rbfmesh::formats {

/// Each gives pack_shape() of all the file's shapes, and throws Error with the cause.
ArrayNode translate_step(const InputFile& file);
ArrayNode translate_iges(const InputFile& file);

}  // namespace rbfmesh::formats
