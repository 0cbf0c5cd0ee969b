// A text file with the files that it includes.
#pragma once

#include <map>

#include "Formats/io/node_records.h"
#include "Formats/mesh/dependents.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// A place in one of a deck's files.
struct Place {
  Index file = 0;
  std::size_t offset = 0;
};

/// A statement that includes a file.
struct Include {
  Place place;          ///< Where the name begins, with any quote.
  std::size_t end = 0;  ///< Where it ends.
  std::string name;     ///< Without quotes or continuation marks.
  /// Spells another name as the format needs it, given the file's line end.
  std::string (*spell)(const std::string& name, std::string_view line_end) = nullptr;
};

/// The Source of every format that is one text file, or a tree of them. File 0 is the main one.
class Deck : public Source {
 public:
  explicit Deck(const fs::path& path);

  const InputFile& file(Index number) const { return files_[number]; }
  [[noreturn]] void fail(const Place& place, const std::string& cause) const {
    file(place.file).fail(place.offset, cause);
  }

  /// Calls read(number of the file). The name is looked for from the main file's folder, then from
  /// the including file's, then from `more_folders`. Refuses cycles and runaway repetition.
  void include(const Include& statement, const std::function<void(Index)>& read,
               const std::vector<fs::path>& more_folders = {});

  /// The warning for a deck that lacks the statement `end`.
  std::string missing_end(const char* end) const;

  /// Counts `bytes` that the deck repeats, and refuses it once that is past the expansion limit.
  void repeat(const Place& place, std::uint64_t bytes);

  /// A statement, and the file that it has led to.
  struct Link {
    Include statement;
    Index file;
    bool from_parent;  ///< Whether the name counts from the including file's folder.
  };
  std::vector<Link> links_from(Index file) const;
  /// Of all its files, resolved.
  std::set<fs::path> paths() const;
  bool has_file(const fs::path& path) const { return numbers_.count(resolved(path)) > 0; }

  /// See DeckPlacer for where the included files go.
  Written write(const SolverMesh& rest, const Points& points, const Output& output) const override;

  std::vector<Dependent> dependents;
  NodeRecords nodes;
  /// Runs before a write. It may adjust the points, add warnings, or throw WriteError.
  std::function<void(const SolverMesh& rest, Written& wanted)> prepare;

 private:
  InputFiles files_;
  std::map<fs::path, Index> numbers_;                    // by canonical path
  std::map<std::pair<Index, std::size_t>, Link> links_;  // by place
  std::vector<Index> open_{0};
  std::uint64_t distinct_bytes_ = 0, read_bytes_ = 0;
};

/// Decks from Windows separate folders with backslashes.
fs::path include_path(std::string name);

/// The first line end in `content`; "\n" if it has none.
std::string_view line_end_of(std::string_view content);

}  // namespace rbfmesh::formats
