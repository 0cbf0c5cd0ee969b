// Reads any solver's file. docs/formats.md says what is read of each, and what is written back.
#pragma once

#include <optional>

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// The format that a file name's ending stands for, in either letter case and before any ".gz".
std::optional<std::string> format_by_name(const fs::path& path);

/// The format of a file or case folder, by its first bytes and then by its name. It never throws.
std::optional<std::string> format_of(const fs::path& path);

/// Throws ReadError.
SolverMesh read_mesh(const fs::path& path);

}  // namespace rbfmesh::formats
