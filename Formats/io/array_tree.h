// The named arrays of a CGNS or netCDF file, and the way back into it.
#pragma once

#include <sys/stat.h>

#include <functional>

#include "Formats/io/descriptor.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

struct ArrayNode {
  std::string name, label;
  std::vector<std::int64_t> shape;
  /// At most one of these has values.
  std::vector<std::int64_t> integers;
  std::vector<double> reals;
  std::string text;
  bool single = false;    ///< Whether the reals are stored in single precision.
  bool external = false;  ///< Whether it lies in another file.
  std::vector<ArrayNode> children;

  /// The child of that name, or one with no name and no values.
  const ArrayNode& operator[](std::string_view child) const;
  std::vector<const ArrayNode*> labelled(std::string_view wanted) const;
  bool exists() const { return !name.empty(); }
};

/// Counts the bytes that a file's arrays declare, and throws once they are past the limit.
class ArrayBudget {
 public:
  explicit ArrayBudget(std::uint64_t most) : left_(most) {}
  /// Returns the number of values.
  std::size_t take(const std::string& name, const std::vector<std::int64_t>& shape,
                   std::size_t bytes_each);

 private:
  std::uint64_t left_;
};

/// A Source that copies its file, and has a library change the coordinates in the copy.
class LibraryFile : public Source {
 public:
  /// Keeps the file open, so that it can still be copied after it has been replaced.
  explicit LibraryFile(const fs::path& path);

  /// Runs `load` in isolation. It gets the file's size, and throws any std::exception.
  ArrayNode read(const std::function<ArrayNode(std::uint64_t)>& load) const;
  Written write(const SolverMesh& rest, const Points& points,
                const fs::path& output) const override;

  int axes = 3;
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
