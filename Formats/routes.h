// What to do with a file that is not read.
#pragma once

#include "Formats/io/paths.h"

namespace rbfmesh::formats {

/// What the file is, and the way to bring its mesh in.
std::string route_for(const fs::path& path);

}  // namespace rbfmesh::formats
