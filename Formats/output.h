// What a write is asked to do, and what it has done.
#pragma once

#include <optional>

#include "Core/support/types.h"
#include "Formats/io/transaction.h"

namespace rbfmesh::formats {

/// A value for each point, or for each of the mesh's cells.
struct NamedArray {
  std::string name;
  std::vector<double> values;
  bool is_whole = false;  ///< Whether the values are integers.
};

struct WriteOptions {
  Permission permission{};
  std::string format{};          ///< Empty to go by the file's name.
  std::optional<double> time{};  ///< Of one step of a motion.
  /// For a format that holds arrays.
  std::vector<NamedArray> point_arrays{}, cell_arrays{};
};

/// A writer stages its files in the transaction, which its caller commits.
struct Output {
  fs::path path;  ///< Absolute.
  const WriteOptions& options;
  Transaction& transaction;
};

struct Written {
  Points points;  ///< As a reader will find them, after any rounding.
  std::vector<std::string> warnings{};
  /// The files worth naming, where that is not all that were staged.
  std::vector<fs::path> files{};
};

/// A time without the digits that only rounding has given it.
std::string time_label(double time);

std::string stale_results_warning(const std::vector<std::string>& names);

}  // namespace rbfmesh::formats
