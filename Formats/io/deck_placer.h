// Finds a place in the output's folder for each file of a deck, and stages it there.
#pragma once

#include "Formats/io/deck.h"
#include "Formats/io/other_decks.h"

namespace rbfmesh::formats {

/// An include keeps its name where that harms no other deck, and else gets the output's before it.
/// A file that is there is replaced only if it has nodes and is the earlier output's alone. It is
/// shared only if it has none, so that no later write can change two decks.
class DeckPlacer {
 public:
  /// `edits` are for each of the deck's files.
  DeckPlacer(const Deck& deck, const Output& output, std::vector<std::vector<Edit>> edits);

  /// Returns the warnings.
  std::vector<std::string> stage();

 private:
  void place_includes(Index parent, const fs::path& parent_folder);
  fs::path place(Index number, const fs::path& named);
  bool may_write(Index number, const fs::path& target, bool is_renamed);

  const Deck& deck_;
  const Output& output_;
  fs::path folder_;
  bool in_place_;
  std::set<fs::path> own_;  // the files of the output that is there
  OtherDecks others_;
  std::optional<fs::path> includer_;  // of the output itself, which forbids the write
  Flags has_nodes_;                   // for each file, in itself or in what it includes
  std::vector<std::vector<Edit>> edits_;
  std::deque<std::string> spellings_;  // of the names in those edits
  std::vector<fs::path> targets_;
  std::set<fs::path> taken_;
  std::set<fs::path> kept_free_;  // a file there would hide one that is placed already
  std::vector<std::string> warnings_;
};

}  // namespace rbfmesh::formats
