// Where the meshes of an OpenFOAM case lie.
#pragma once

#include <optional>

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// The case that a path names: its folder, a file such as case.foam in it, or its polyMesh folder.
fs::path case_folder(const fs::path& path);

/// Whether a folder has a polyMesh, whole or decomposed, for any region.
bool is_foam_case(const fs::path& folder);

/// The polyMesh of one region, in a case or in one of its processor folders.
class MeshFolder {
 public:
  /// `start` is the time that the solver starts from.
  MeshFolder(const fs::path& root, const std::string& region, double start);

  /// The file, packed or not, of the last time up to the start that has it, or else of constant.
  std::optional<fs::path> find(const std::string& name) const;
  /// The same, but throws ReadError if there is none.
  fs::path require(const std::string& name) const;

 private:
  std::vector<fs::path> folders_;  // in the order in which they are searched
};

struct CaseLayout {
  explicit CaseLayout(const fs::path& case_root);

  fs::path root;
  double start = 0;
  std::vector<fs::path> processors;
  /// Those that the solver uses; "" is the default region.
  std::vector<std::string> regions;
  std::vector<std::string> warnings;
};

}  // namespace rbfmesh::formats
