// STEP and IGES files, through Open CASCADE.
#pragma once

#include <filesystem>
#include <string>

#include "Core/curving/surface.h"

namespace rbfmesh::formats {

struct CadFile {
  std::string format;  ///< "STEP" or "IGES".
  /// Triangles on all faces of all parts, each where its assembly puts it, in the file's own units
  /// and with the exact shape. A file with no faces gives segments on its curves.
  Surface surface;
  double millimetres = 1;            ///< In the file's unit of length.
  std::vector<Index> solid_of_face;  ///< kNone for a face of no solid.
};

/// Going by its ending, in either letter case.
bool is_cad_name(const std::filesystem::path& path);

/// Throws ReadError, also in a build without Open CASCADE.
CadFile read_cad(const std::filesystem::path& path);

}  // namespace rbfmesh::formats
