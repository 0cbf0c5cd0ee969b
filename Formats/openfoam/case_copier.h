// Copies the files of a case other than its points.
#pragma once

#include <set>

#include "Formats/io/transaction.h"

namespace rbfmesh::formats {

/// Other cases that lie within it, such as earlier designs, are no part of a case.
class CaseCopier {
 public:
  /// `points` are the files that someone else writes. A link on the way to one becomes a folder.
  CaseCopier(fs::path from, fs::path to, const std::vector<fs::path>& points,
             Transaction& transaction);

  /// Copies all, over whatever is there.
  void replace() { copy({}, true); }
  /// Removes the times, processors and files of a mesh that only the output has.
  void remove_other_mesh() { prune({}, false); }
  /// Copies what the output lacks, but nothing of a mesh, and no time or processor. Returns the
  /// files that differ.
  std::vector<std::string> complete();

 private:
  void copy(const fs::path& folder, bool replaces);
  void copy_file(const fs::path& name, bool replaces);
  void prune(const fs::path& folder, bool is_of_mesh);

  fs::path from_, to_;
  Transaction& transaction_;
  std::set<fs::path> on_the_way_;
  std::vector<std::string> differing_;
};

/// Whether a case reads what lies in a folder of that name.
bool is_read_by_case(const std::string& name);

}  // namespace rbfmesh::formats
