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

/// "1e-05" becomes "1.E-5".
template <class... Style>
void compact(std::string& text, double value, const Style&... style) {
  text.clear();
  append_chars(text, value, style...);
  std::size_t mark = std::min(text.find('e'), text.size());
  if (text.find('.') == std::string::npos) text.insert(mark++, 1, '.');
  if (mark == text.size()) return;
  text[mark] = 'E';
  if (text[mark + 2] == '0') text.erase(mark + 2, 1);
  if (text[mark + 1] == '+') text.erase(mark + 1, 1);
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

std::string fit_real(double value, std::size_t width) {
  std::string text;
  text.reserve(31);
  compact(text, value);
  if (text.size() <= width) return text;
  const auto exponent = static_cast<int>(std::floor(std::log10(std::abs(value))));
  const auto exponent_size = static_cast<int>(std::to_string(exponent).size()) + 1;
  // Rounding may carry into one more character, which a second round takes back.
  for (int room = static_cast<int>(width) - (value < 0 ? 1 : 0); text.size() > width; --room) {
    const int fixed = room - 2 - std::max(exponent, 0);  // the digits after the point
    const int scientific = std::max(room - 2 - exponent_size, 0);
    if (fixed >= 0 && fixed + exponent >= scientific) {
      compact(text, value, std::chars_format::fixed, fixed);
    } else {
      compact(text, value, std::chars_format::scientific, scientific);
    }
  }
  return text;
}

}  // namespace rbfmesh::formats
