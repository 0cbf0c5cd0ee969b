// Reads any solver's file. docs/reference/formats.md says what is read and written back.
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

/// Whether it is named as a file of a format that has includes.
bool is_deck_name(const fs::path& path);

/// The files beside a solver's input at `path` that hold what was solved from it.
std::vector<std::string> results_beside(std::string_view format, const fs::path& path);

/// Makes a new file of any mesh, with these points. Throws WriteError.
using FileWriter = Written (*)(const SolverMesh&, const Points&, const Orientation&, const Output&);

/// What writes `mesh` to `path`: null for its own Source, which takes the `same_cells`. `format` is
/// that of WriteOptions. Throws WriteError if nothing can.
FileWriter choose_writer(const SolverMesh& mesh, bool same_cells, const fs::path& path,
                         std::string_view format);

/// Whether that writer takes the arrays of WriteOptions.
bool writes_arrays(const SolverMesh& mesh, const fs::path& path, std::string_view format);

/// Throws ReadError.
SolverMesh read_mesh(const fs::path& path);

}  // namespace rbfmesh::formats
