// The keywords and cards of an LS-DYNA deck.
#pragma once

#include "Formats/io/edits.h"
#include "Formats/io/scanner.h"

namespace rbfmesh::formats {

/// How wide the fixed fields are.
enum class FieldWidths { Standard, I10, Long };

/// A keyword and its cards, less comments.
class Keyword {
 public:
  /// Reads the next keyword; its name is empty at the end of the file.
  Keyword(Scanner& in, FieldWidths usual);

  const std::string& name() const { return name_; }  ///< In upper case, without the star.
  const std::string& line() const { return line_; }  ///< All of its line, in upper case.
  FieldWidths widths() const { return widths_; }
  std::size_t offset() const { return offset_; }

  /// Goes to the next card, passing over blank lines unless they `count`. False if there is none.
  bool next(bool blanks_count = false);
  std::string_view card() const { return card_; }
  /// Splits the card, given the standard widths of its fields, of which the last repeats.
  void split_card(std::initializer_list<std::size_t> standard);

  /// These take a blank field for 0.
  std::string_view field(int k) const;
  std::int64_t integer(int k, const char* what) const;
  double real(int k, const char* what) const;

 private:
  Scanner* in_;
  std::string name_, line_;
  FieldWidths widths_;
  std::size_t offset_ = 0;
  std::string_view card_;
  std::vector<std::string_view> fields_;
};

/// Rewrites the *NODE card at the offset. The style is its FieldWidths.
Vec3 rewrite_node_card(const NodeEdit& node);

}  // namespace rbfmesh::formats
