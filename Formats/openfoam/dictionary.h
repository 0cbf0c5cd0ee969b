// The dictionaries that users write, read as OpenFOAM reads them.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "Formats/io/paths.h"

namespace rbfmesh::formats {

struct Dictionary {
  struct Entry {
    std::vector<std::string> words;  ///< With macros expanded, and without quotes.
    std::shared_ptr<const Dictionary> dictionary{};
    /// False if it takes code to tell, as with #calc, or a macro that is not defined.
    bool is_known = true;
  };

  std::map<std::string, Entry> entries;
  int height = 0;              ///< How deep the dictionaries within it go.
  bool lacks_include = false;  ///< Whether a file that it must include is missing.

  /// The first word of an entry; empty unless it is there and known.
  std::string word(const std::string& key) const;
  std::optional<double> number(const std::string& key) const;
};

/// Follows comments, macros, includes, conditions and repeated entries. It is empty if the file is
/// missing. `root` is the case. Throws ReadError, but never for its syntax: the solver judges that.
Dictionary read_dictionary(const fs::path& root, const fs::path& path);

/// The file of that name, or with ".gz" after it.
std::optional<fs::path> packed_or_not(const fs::path& file);

}  // namespace rbfmesh::formats
