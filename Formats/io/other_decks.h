// Finds the decks round an output that would read differently if one of its files were written.
#pragma once

#include <optional>

#include "Formats/io/paths.h"

namespace rbfmesh::formats {

/// It looks for a file's name in the text of the files that end as a deck does: in the output's
/// folder and the file's, in those just below them, and in the one above. A name in a comment
/// counts too, which at worst costs the output a new name for its include.
class OtherDecks {
 public:
  /// `own` has the resolved paths of the output that is there, and of all that it includes. Keeps a
  /// reference to it.
  OtherDecks(const fs::path& output, const std::set<fs::path>& own);

  /// A file that is not the output's, and that names `path`, or another of the output's that does.
  std::optional<fs::path> reader_of(const fs::path& path) const;

 private:
  std::optional<fs::path> reader_of(const fs::path& path, std::set<fs::path>& seen) const;
  bool names(const fs::path& deck, const fs::path& path) const;

  fs::path output_, folder_;
  const std::set<fs::path>& own_;
};

}  // namespace rbfmesh::formats
