// Small operations on text from files. None depends on the locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rbfmesh::formats {

inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }
/// Ctrl-Z, with which DOS ends a file, counts as a blank.
inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\x1a'; }
inline bool is_space(char c) { return c <= ' ' && (is_blank(c) || is_line_end(c)); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}
inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}
inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// Without white space at either end. The result lies within `text` even if it is empty.
inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  return text;
}
/// Trimmed, and without a pair of quotes round it.
std::string_view unquote(std::string_view text);
/// ASCII letters in upper case.
std::string upper(std::string_view text);
/// In upper case, with letters and digits alone: "Shape_parameter" gives "SHAPEPARAMETER".
std::string bare(std::string_view text);
/// Sets `fields` to the trimmed parts between separators.
void split(std::string_view text, char separator, std::vector<std::string_view>& fields);

void append_utf8(char32_t code, std::string& text);
/// The text itself if it is UTF-8, or else read as Latin-1. Control characters become '?'.
std::string printable(std::string_view text);
/// Printable, cut short and in quotes, for a message.
std::string quote(std::string_view text);
/// "'a', 'b', 'c'", with a count in place of the names past the first few dozen.
std::string quote_all(const std::vector<std::string>& names);

}  // namespace rbfmesh::formats
