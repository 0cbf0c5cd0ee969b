// A file that a library reads and changes: CGNS or netCDF.
#pragma once

#include <sys/stat.h>

#include <functional>

#include "Formats/io/array_tree.h"
#include "Formats/io/descriptor.h"
#include "Formats/mesh/dependents.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// A Source that copies its file, and has a library change the coordinates in the copy.
class LibraryFile : public Source {
 public:
  /// Keeps the file open, so that it can still be copied after it has been replaced.
  explicit LibraryFile(const fs::path& path);

  /// Runs `load` in isolation. It gets the file's size, and throws any std::exception.
  ArrayNode read(const std::function<ArrayNode(std::uint64_t)>& load) const;
  Written write(const SolverMesh& rest, const Points& points, const Output& output) const override;

  int axes = 3;
  std::vector<Dependent> dependents;
  /// Rounds the points as the file will, or throws WriteError.
  std::function<void(Points&)> round;
  /// Runs in isolation.
  std::function<void(const fs::path& copy, const Points& rest, const Points& points)> store;

 private:
  fs::path path_;
  Descriptor file_;
  struct stat status_ {};
};

}  // namespace rbfmesh::formats
