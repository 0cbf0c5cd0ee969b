#include "Formats/io/scanner.h"

#include <charconv>
#include <cmath>
#include <limits>

#include "Core/support/parallel.h"

namespace rbfmesh::formats {
namespace {

constexpr unsigned kReadsBetweenPolls = 1U << 14U;

bool ends_word(char c) { return is_space(c) || c == '(' || c == ')' || c == '{' || c == '}'; }

[[noreturn]] void fail_expecting(const InputFile& file, const char* what, std::string_view found) {
  const std::size_t at = file.offset_of(found);
  const std::string_view rest = file.content().substr(at);
  if (trim(rest).empty())
    file.fail(at, text("the file ends where ", what, " should follow. It may be cut short."));
  if (found.empty() && !is_space(rest[0]) && rest[0] != ',') found = rest.substr(0, 1);
  file.fail(at,
            text("expected ", what, ", but found ", found.empty() ? "nothing" : quote(found), '.'));
}

}  // namespace

Scanner::Scanner(const InputFile& file) : file_(&file), text_(file.content()) {
  if (starts_with(text_, "\xEF\xBB\xBF")) at_ = 3;
  if (starts_with(text_, "\xFF\xFE") || starts_with(text_, "\xFE\xFF"))
    fail("the file is in UTF-16, which solvers do not read. Save it as UTF-8.");
}

std::string_view Scanner::line() {
  if (++reads_ % kReadsBetweenPolls == 0) check_cancelled();
  const std::size_t begin = at_;
  // In windows, so that a file whose lines end in CR alone is not searched to its end each time.
  while (!at_end() && !is_line_end(text_[at_])) {
    const std::string_view window = text_.substr(at_, 256);
    const std::string_view before_lf = window.substr(0, window.find('\n'));
    at_ += std::min(before_lf.find('\r'), before_lf.size());
  }
  const std::string_view found = text_.substr(begin, at_ - begin);
  if (peek() == '\r') ++at_;
  if (peek() == '\n') ++at_;
  return found;
}

std::string_view Scanner::word() {
  skip_space();
  const std::size_t begin = at_;
  while (!at_end() && !ends_word(text_[at_])) ++at_;
  return text_.substr(begin, at_ - begin);
}

template <class T, class Parse>
T Scanner::number(const char* what, const Parse& parse) {
  if (++reads_ % kReadsBetweenPolls == 0) check_cancelled();
  skip_space();
  // The plain spelling is read in one pass.
  T value{};
  const char* last = text_.data() + text_.size();
  const auto [end, error] = std::from_chars(text_.data() + at_, last, value);
  if (error == std::errc() && (end == last || ends_word(*end)) && std::isfinite(value)) {
    at_ = end - text_.data();
    return value;
  }
  const std::string_view found = word();
  if (const std::optional<T> parsed = parse(found)) return *parsed;
  expected(what, found);
}

std::int64_t Scanner::integer(const char* what) {
  return number<std::int64_t>(what, parse_integer);
}

double Scanner::real(const char* what) { return number<double>(what, parse_real); }

Index Scanner::checked_count(std::int64_t value, std::size_t bytes, const char* items) const {
  if (value < 0) fail(text("the number of ", items, " is negative: ", value, '.'));
  if (static_cast<std::uint64_t>(value) > (rest().size() + 1) / bytes) {
    fail(text("the file declares ", value, ' ', items, ", but has only ", rest().size(),
              " more bytes. It is cut short, or the count is wrong."));
  }
  if (value > std::numeric_limits<Index>::max() / 2)
    fail(text(value, ' ', items, " are more than one process can hold."));
  return static_cast<Index>(value);
}

const char* Scanner::bytes(std::size_t size) {
  if (size > text_.size() - at_) fail("the file ends within binary data. It may be cut short.");
  at_ += size;
  return text_.data() + at_ - size;
}

void Scanner::expected(const char* what, std::string_view found) const {
  fail_expecting(*file_, what, found);
}

std::int64_t integer_in(const InputFile& file, std::string_view field, const char* what,
                        std::optional<std::int64_t> blank) {
  // Nearly all fields are a few plain digits.
  std::int64_t plain = 0;
  std::size_t digits = 0;
  for (; digits < std::min<std::size_t>(field.size(), 18) && is_digit(field[digits]); ++digits)
    plain = 10 * plain + (field[digits] - '0');
  if (digits > 0 && digits == field.size()) return plain;
  if (const auto value = field.empty() ? blank : parse_integer(field)) return *value;
  fail_expecting(file, what, field);
}

double real_in(const InputFile& file, std::string_view field, const char* what,
               std::optional<double> blank) {
  if (const auto value = field.empty() ? blank : parse_real(field)) return *value;
  fail_expecting(file, what, field);
}

}  // namespace rbfmesh::formats
