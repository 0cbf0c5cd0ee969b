// Where the meshes of an OpenFOAM case lie.
#pragma once

#include <map>
#include <optional>

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// The case that a path names: its folder, a file such as case.foam in it, or its polyMesh folder.
fs::path case_folder(const fs::path& path);

/// Whether a folder has a polyMesh, whole or decomposed, for any region.
bool is_foam_case(const fs::path& folder);

/// Whether a case takes a folder of that name for a processor's, or for collated ones'.
bool is_processor_name(std::string_view name);

/// The names of the time folders in `folder`.
std::map<double, std::string> times_in(const fs::path& folder);

/// A folder with times and `constant`: the case's own, or a processor's.
struct Share {
  fs::path folder;
  Index block = kNone;  ///< Of each file there, if they are collated.
};

/// One file of a polyMesh, or one processor's block of it.
struct MeshFile {
  Share share;
  std::string region;
  double time;  ///< Of its folder; minus infinity for `constant`.
  fs::path path;
};

/// The polyMesh of one region.
class MeshFolder {
 public:
  /// `start` is the time that the solver starts from.
  MeshFolder(Share share, std::string region, double start);

  /// The file, packed or not, of the last time up to the start that has it, or else of constant.
  std::optional<MeshFile> find(const std::string& name) const;
  /// The same, but throws ReadError if there is none.
  MeshFile require(const std::string& name) const;
  /// The points from which a motion solver works out all later ones, unless those are the start's.
  std::optional<MeshFile> points_at_rest(bool moves) const;

 private:
  std::optional<MeshFile> find_at(std::size_t instance, const std::string& name) const;

  Share share_;
  std::string region_;
  std::vector<std::pair<double, std::string>> instances_;  // in the order of the search
};

struct CaseLayout {
  /// Throws ReadError.
  explicit CaseLayout(const fs::path& case_root);

  fs::path root;
  double start = 0;
  /// Each has a share for each processor. A case may have plain and collated ones side by side.
  std::vector<std::vector<Share>> decompositions;
  /// Whether a region's whole mesh is passed over where it has a decomposed one.
  bool prefers_shares = false;
  /// Those that the solver uses; "" is the default region.
  std::vector<std::string> regions;
  std::vector<std::string> warnings;
};

}  // namespace rbfmesh::formats
