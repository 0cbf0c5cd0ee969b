// Changes to a few places in a file, which leave every other byte as it is.
#pragma once

#include "Core/support/types.h"
#include "Formats/io/input_file.h"
#include "Formats/io/transaction.h"

namespace rbfmesh::formats {

/// Replaces the bytes [begin, end) by a text that someone else keeps.
struct Edit {
  std::size_t begin, end;
  std::string_view text;
};

/// The content with the edits made. They may come in any order, but must not overlap.
std::string spliced(std::string_view content, std::vector<Edit> edits);

/// Stages the file with its edits, as gzip if `packed`.
void write_edited(const InputFile& file, std::vector<Edit> edits, bool packed,
                  const fs::path& target, Transaction& transaction);

/// Edits as they are made, with their texts in one block.
struct EditLog {
  struct Entry {
    const InputFile* file;
    std::size_t begin, end, size;
  };
  std::vector<Entry> entries;
  std::string texts;
};

/// One node whose coordinates are to be written anew. They are in the file's own axes.
struct NodeEdit {
  const InputFile& file;
  std::size_t offset;  ///< As the reader noted it.
  int style;           ///< Likewise.
  Vec3 old, wanted;
  EditLog& log;

  bool changes(int axis) const { return old[axis] != wanted[axis]; }
  void replace(std::size_t begin, std::size_t end, std::string_view text) const {
    log.entries.push_back({&file, begin, end, text.size()});
    log.texts += text;
  }
};

// Each of these adds the edits for one layout, and returns the coordinates as they will be read. A
// coordinate that has not changed keeps its spelling.

/// `axes` numbers between white space, the first at the offset. No digit is lost.
Vec3 rewrite_words(const NodeEdit& node, int axes);

/// Numbers of at most `width` characters, each after a comma. The offset is at the end of the field
/// before them, and the line may leave out any of them.
Vec3 rewrite_commas(const NodeEdit& node, std::size_t width);

/// `axes` binary numbers of 4 or 8 bytes.
Vec3 rewrite_binary(const NodeEdit& node, int bytes, bool swapped, int axes = 3);

/// `value` in single precision. Throws WriteError if it is too large for that.
double in_single_precision(double value);

}  // namespace rbfmesh::formats
