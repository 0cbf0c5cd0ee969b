// Reads lines, words and numbers from a file, and names the line of whatever is wrong.
#pragma once

#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {

/// `what` says what was expected, as "a node number". All failures throw ReadError.
class Scanner {
 public:
  /// Starts after any byte-order mark. Refuses UTF-16, which no solver reads.
  explicit Scanner(const InputFile& file);

  const InputFile& file() const { return *file_; }
  std::size_t position() const { return at_; }
  void seek(std::size_t position) { at_ = position; }
  std::string_view rest() const { return text_.substr(at_); }
  bool at_end() const { return at_ == text_.size(); }
  /// '\0' at the end.
  char peek() const { return at_end() ? '\0' : text_[at_]; }

  void skip_space() {
    while (!at_end() && is_space(text_[at_])) ++at_;
  }
  /// Skips blanks, and tells whether the line has more.
  bool line_has_more() {
    while (!at_end() && is_blank(text_[at_])) ++at_;
    return !at_end() && !is_line_end(text_[at_]);
  }
  /// The rest of the line without its end, which may be LF, CRLF or CR.
  std::string_view line();
  /// The next run of characters other than white space and brackets; empty at a bracket.
  std::string_view word();

  std::int64_t integer(const char* what);
  double real(const char* what);
  /// `value` as the length of a list whose items take at least `bytes` each in the rest of the
  /// file.
  Index checked_count(std::int64_t value, std::size_t bytes, const char* items) const;

  /// The next `size` bytes.
  const char* bytes(std::size_t size);
  template <class T>
  T binary(bool swapped) {
    return from_bytes<T>(bytes(sizeof(T)), swapped);
  }

  [[noreturn]] void fail(const std::string& cause) const { file_->fail(at_, cause); }
  /// Fails at `found`, a view of the file's content.
  [[noreturn]] void expected(const char* what, std::string_view found) const;

 private:
  template <class T, class Parse>
  T number(const char* what, const Parse& parse);

  const InputFile* file_;
  std::string_view text_;
  std::size_t at_ = 0;
  unsigned reads_ = 0;
};

/// The number in a field that is a view of the file's content. A blank one gives `blank`, if set.
std::int64_t integer_in(const InputFile& file, std::string_view field, const char* what,
                        std::optional<std::int64_t> blank = {});
double real_in(const InputFile& file, std::string_view field, const char* what,
               std::optional<double> blank = {});

}  // namespace rbfmesh::formats
