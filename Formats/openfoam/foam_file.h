// The syntax of OpenFOAM's files: dictionaries, and lists in ASCII or binary.
#pragma once

#include <map>

#include "Formats/io/node_records.h"
#include "Formats/io/scanner.h"

namespace rbfmesh::formats {

/// Each value is the text between its key and its semicolon, or braces.
struct FoamDictionary {
  std::map<std::string_view, std::string_view> entries;
  std::size_t offset = 0;

  /// Without quotes; empty if it is not there.
  std::string_view operator[](std::string_view key) const;
};

/// One processor's part of a collated file.
struct FoamBlock {
  std::size_t length_begin, length_end;  ///< The digits of its size.
  std::size_t begin, size;
};

class FoamFile {
 public:
  /// Reads the FoamFile header.
  explicit FoamFile(const InputFile& file);
  /// Starts at one of the `blocks` of a collated file.
  FoamFile(const InputFile& file, const std::vector<FoamBlock>& blocks, Index block);

  const InputFile& file() const { return in_.file(); }
  /// Of a collated file.
  std::vector<FoamBlock> blocks();

  /// Entries up to a closing brace or the end of the file.
  FoamDictionary dictionary();
  /// A list of named dictionaries, as in `boundary`.
  std::vector<std::pair<std::string_view, FoamDictionary>> named_dictionaries();
  /// A list of at most `most` values, each in [0, limit).
  std::vector<Index> labels(const char* what, Index limit, Index most);
  /// The names and the cells in `cellZones`, for a mesh of so many `cells`.
  std::vector<std::pair<std::string_view, std::vector<Index>>> cell_zones(Index cells);
  /// The neighbours of the internal faces among `faces`.
  std::vector<Index> neighbours(Index faces);
  /// A faceList or faceCompactList on `points` points.
  Lists faces(Index points);
  /// A vectorField, as records of file number `file` for rewrite_coordinates().
  void points(Index file, std::vector<NodeRecord>& records);

  [[noreturn]] void fail(const std::string& cause) const { in_.fail(cause); }

 private:
  void read_header();
  /// Skips white space and comments.
  void skip();
  bool accept(char mark);
  void expect(char mark);
  std::string_view token();
  /// Reads a list's length, which ASCII may leave out, and calls item() for each of its items.
  template <class Item>
  void list(std::size_t bytes, const char* items, bool binary, const Item& item);
  void append_labels(const char* what, Index limit, Index most, std::vector<Index>& values);

  Scanner in_;
  std::string_view class_;
  std::size_t end_ = std::string_view::npos;  // of the block
  bool binary_ = false, swapped_ = false;
  int label_bytes_ = 4, scalar_bytes_ = 8;
  Index least_label_ = 0;
};

}  // namespace rbfmesh::formats
