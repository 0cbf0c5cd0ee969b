#include "Jobs/inputs/csv.h"

#include "Formats/io/words.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

using namespace std::string_view_literals;

std::string from_wide(std::string_view content, std::size_t bytes, bool big_endian) {
  std::string text;
  for (std::size_t at = bytes; at + bytes <= content.size(); at += bytes) {
    char32_t code = 0;
    for (std::size_t k = 0; k < bytes; ++k)
      code =
          code << 8U | static_cast<unsigned char>(content[at + (big_endian ? k : bytes - 1 - k)]);
    // Numbers and headings need nothing beyond the basic plane.
    append_utf8(code >= 0xD800 ? U'?' : code, text);
  }
  return text;
}

std::string decoded(std::string_view content) {
  if (starts_with(content, "\xFF\xFE\0\0"sv)) return from_wide(content, 4, false);
  if (starts_with(content, "\0\0\xFE\xFF"sv)) return from_wide(content, 4, true);
  if (starts_with(content, "\xFF\xFE")) return from_wide(content, 2, false);
  if (starts_with(content, "\xFE\xFF")) return from_wide(content, 2, true);
  return std::string(content.substr(starts_with(content, "\xEF\xBB\xBF") ? 3 : 0));
}

/// Trimmed, with plain characters for the typographic minus and for no-break spaces.
std::string cleaned(std::string field) {
  for (const auto& [fancy, plain] :
       {std::pair("\u2212"sv, "-"), {"\u00A0"sv, " "}, {"\u202F"sv, " "}}) {
    for (std::size_t at = 0; (at = field.find(fancy, at)) != std::string::npos;)
      field.replace(at, fancy.size(), plain);
  }
  return std::string(trim(field));
}

}  // namespace

std::optional<std::vector<std::string>> text_lines(std::string_view content) {
  const std::string text = decoded(content);
  if (text.find('\0') != std::string::npos) return std::nullopt;
  std::vector<std::string> lines(1);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!is_line_end(text[at])) {
      if (text[at] != ' ' || !lines.back().empty()) lines.back() += text[at];
    } else if (text[at] == '\r' || at == 0 || text[at - 1] != '\r') {
      lines.emplace_back();
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return lines;
}

std::optional<std::vector<std::string>> csv_row(const std::vector<std::string>& lines,
                                                std::size_t& next, char separator) {
  std::vector<std::string> fields;
  for (std::string_view left = lines[next++];; left.remove_prefix(1)) {
    left.remove_prefix(std::min(left.find_first_not_of(' '), left.size()));
    std::string field;
    if (starts_with(left, "\"")) {
      for (left.remove_prefix(1); !starts_with(left, "\"") || starts_with(left, "\"\"");) {
        if (left.empty()) {
          if (next == lines.size()) return std::nullopt;
          left = lines[next++];
          continue;
        }
        field += left[0];
        left.remove_prefix(left[0] == '"' ? 2 : 1);
      }
      left.remove_prefix(1);
      if (!left.empty() && left[0] != separator) return std::nullopt;
    } else {
      field = left.substr(0, left.find(separator));
      left.remove_prefix(field.size());
    }
    fields.push_back(cleaned(std::move(field)));
    if (left.empty()) return fields;
  }
}

}  // namespace rbfmesh::jobs
