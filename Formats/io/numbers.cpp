#include "Formats/io/numbers.h"

#include <charconv>
#include <cmath>

#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

template <class T>
std::optional<T> parse_all(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  T value{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

template <class... Arguments>
void append_chars(std::string& text, const Arguments&... arguments) {
  std::array<char, 64> buffer;
  text.append(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), arguments...).ptr);
}

}  // namespace

std::optional<std::int64_t> parse_integer(std::string_view word) {
  return parse_all<std::int64_t>(word);
}

std::optional<double> parse_real(std::string_view word) {
  std::optional<double> value = parse_all<double>(word);
  const std::size_t mark = value ? std::string_view::npos : word.find_first_of("dD+-", 1);
  if (mark != std::string_view::npos) {
    std::string spelled(word);
    spelled.replace(mark, is_letter(word[mark]) ? 1 : 0, "e");
    value = parse_all<double>(spelled);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

void append_real(double value, std::string& text) { append_chars(text, value); }

void append_integer(std::int64_t value, std::string& text) { append_chars(text, value); }

/// "1e-05" becomes "1.E-5".
template <class... Style>
void FittedReal::spell(double wanted, const Style&... style) {
  std::array<char, 30> plain{};
  const char* const end = std::to_chars(plain.begin(), plain.end(), wanted, style...).ptr;
  const char* const mark = std::find(plain.cbegin(), end, 'e');
  char* out = std::copy(plain.cbegin(), mark, text_.begin());
  if (std::find(plain.cbegin(), mark, '.') == mark) *out++ = '.';
  if (mark != end) {
    *out++ = 'E';
    if (mark[1] == '-') *out++ = '-';
    out = std::copy(mark + (mark[2] == '0' ? 3 : 2), end, out);
  }
  size_ = out - text_.begin();
}

/// Up to 15 digits, the digits as an integer and the power of ten are both exact, so their quotient
/// is what a reader gets. `room` is for the digits and the point.
bool FittedReal::try_plain_decimals(double wanted, int room) {
  const double size = std::abs(wanted);
  if (room > 16 || size < 0.01 || size >= 1e5) return false;
  int decimals = room - 2;
  for (double limit = 10; size >= limit; limit *= 10) --decimals;
  std::int64_t unit = 1;
  for (int k = 0; k < decimals; ++k) unit *= 10;
  const std::int64_t digits = std::llround(size * static_cast<double>(unit));
  value_ = std::copysign(static_cast<double>(digits) / static_cast<double>(unit), wanted);
  char* out = text_.begin();
  if (wanted < 0) *out++ = '-';
  char* const point = std::to_chars(out, text_.end(), digits / unit).ptr;
  // The 1 in front keeps the zeros after the point, and makes way for it.
  out = std::to_chars(point, text_.end(), unit + digits % unit).ptr;
  *point = '.';
  while (out[-1] == '0') --out;
  size_ = out - text_.begin();
  return true;
}

FittedReal::FittedReal(double wanted, std::size_t width) : value_(wanted) {
  int room = static_cast<int>(width) - (wanted < 0 ? 1 : 0);
  if (try_plain_decimals(wanted, room)) return;
  spell(wanted);
  if (size_ <= width) return;
  const auto exponent = static_cast<int>(std::floor(std::log10(std::abs(wanted))));
  const auto exponent_size = static_cast<int>(std::to_string(exponent).size()) + 1;
  // Rounding may carry into one more character, which a second round takes back.
  for (; size_ > width; --room) {
    const int fixed = room - 2 - std::max(exponent, 0);  // the digits after the point
    const int scientific = std::max(room - 2 - exponent_size, 0);
    if (fixed >= 0 && fixed + exponent >= scientific) {
      spell(wanted, std::chars_format::fixed, fixed);
    } else {
      spell(wanted, std::chars_format::scientific, scientific);
    }
  }
  value_ = parse_real(text()).value();
}

}  // namespace rbfmesh::formats
