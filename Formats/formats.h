// Reads any solver's file. docs/formats.md says what is read of each, and what is written back.
#pragma once

#include <optional>

#include "Core/discretization.h"
#include "Core/quality/orientation.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// The format that a file name's ending stands for, in either letter case and before any ".gz".
std::optional<std::string> format_by_name(const fs::path& path);

/// The format of a file or case folder, by its first bytes and then by its name. It never throws.
std::optional<std::string> format_of(const fs::path& path);

/// How its solver judges a cell. Automatic where that depends on the cells, or for no format.
Criterion criterion_of_format(std::string_view format);

/// Whether its solver refuses a left-handed 3D cell.
bool fixes_orientation(std::string_view format);

/// Makes a new file of any mesh, with these points. All or nothing; throws WriteError.
using FileWriter = Written (*)(const SolverMesh&, const Points&, const Orientation&,
                               const fs::path&);
/// For the format of format_by_name(); null unless its files can be made anew.
FileWriter writer_by_name(const fs::path& path);

/// Throws ReadError.
SolverMesh read_mesh(const fs::path& path);

}  // namespace rbfmesh::formats
