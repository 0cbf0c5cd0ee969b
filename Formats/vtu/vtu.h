// VTK's XML files of unstructured grids.
#pragma once

#include "Core/quality/orientation.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// How the names begin of the arrays that mark a patch's points and a region's cells.
constexpr std::string_view kPatchArray = "Patch ", kRegionArray = "Region ";

/// In text or base64, inline or appended, and packed by zlib, LZ4 or LZMA. Its pieces are joined
/// where their points coincide. Its Source adds the arrays of a write to the file's own.
SolverMesh read_vtu(const fs::path& path);

/// A new file with the cells, shells and beams of `mesh` at `points`. Throws WriteError.
Written write_vtu(const SolverMesh& mesh, const Points& points, const Orientation& orientation,
                  const Output& output);

}  // namespace rbfmesh::formats
