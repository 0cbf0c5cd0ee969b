// The named arrays of a CGNS or netCDF file.
#pragma once

#include <filesystem>
#include <string>

#include "Core/support/types.h"
#include "Formats/io/large_arrays.h"

namespace rbfmesh::formats {

namespace fs = std::filesystem;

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

}  // namespace rbfmesh::formats
