// The calls of the CGNS library. Make them in isolation. They throw Error.
#pragma once

#include "Formats/io/array_tree.h"

namespace rbfmesh::formats {

/// The nodes that describe the grid, its boundary conditions and its connectivity. A link to
/// another file that is passed over leaves a node with the label "Link".
ArrayNode load_cgns(const fs::path& path, std::uint64_t file_bytes);

/// Overwrites arrays, each named by its full path. One in single precision is widened unless it can
/// hold the new values.
void store_cgns(const fs::path& path, const std::vector<ArrayNode>& arrays);

}  // namespace rbfmesh::formats
