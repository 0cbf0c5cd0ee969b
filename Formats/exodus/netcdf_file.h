// The calls of the netCDF library. Make them in isolation. They throw Error.
#pragma once

#include "Formats/io/array_tree.h"

namespace rbfmesh::formats {

/// The root's children are the dimensions, each with one integer, and the variables that `wanted`
/// holds for. A variable's children are its text attributes.
ArrayNode load_netcdf(const fs::path& path, std::uint64_t file_bytes,
                      bool (*wanted)(std::string_view));

/// Overwrites whole variables, given by name.
void store_netcdf(const fs::path& path, const std::vector<ArrayNode>& variables);

}  // namespace rbfmesh::formats
