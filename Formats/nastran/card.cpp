#include "Formats/nastran/card.h"

#include "Formats/io/deck.h"

namespace rbfmesh::formats {
namespace {

constexpr std::size_t kSmall = 8, kLarge = 16;
constexpr int kFirstCoordinate = 2;  // after the grid's number and its system

/// Takes the next `width` columns off `line`. A tab goes to the next multiple of eight.
std::string_view take_columns(std::string_view& line, std::size_t width) {
  std::size_t size = 0;
  for (std::size_t column = 0; column < width && size < line.size(); ++size)
    column = line[size] == '\t' ? (column / kSmall + 1) * kSmall : column + 1;
  const std::string_view field = line.substr(0, size);
  line.remove_prefix(size);
  return trim(field);
}

std::string_view first_field(std::string_view line) {
  const std::size_t comma = line.find(',');
  return comma == std::string_view::npos ? take_columns(line, kSmall) : trim(line.substr(0, comma));
}

bool is_continuation(std::string_view line) {
  const std::string_view first = first_field(line);
  return (first.empty() || first[0] == '+' || first[0] == '*') &&
         upper(trim(line).substr(0, 7)) != "INCLUDE";
}

void add_line(std::string_view line, Card& card) {
  const Card::Line layout{line, contains(first_field(line), "*"), contains(line, ","),
                          count(card.fields)};
  card.lines.push_back(layout);
  const int per_line = layout.large ? 4 : 8;
  if (!layout.free) {
    take_columns(line, kSmall);
    for (int k = 0; k < per_line; ++k)
      card.fields.push_back(take_columns(line, layout.large ? kLarge : kSmall));
    return;
  }
  std::vector<std::string_view> parts;
  split(line, ',', parts);
  // The field after the data marks the continuation, unless the data simply run on.
  if (count(parts) == per_line + 2 && (starts_with(parts.back(), "+") || !parse_real(parts.back())))
    parts.pop_back();
  card.fields.insert(card.fields.end(), parts.begin() + 1, parts.end());
  while (count(card.fields) == layout.first_field ||
         (count(card.fields) - layout.first_field) % per_line != 0)
    card.fields.push_back(line.substr(line.size()));
}

std::string right_aligned(std::string_view value, std::size_t width) {
  return std::string(width - std::min(width, value.size()), ' ').append(value);
}

/// Sets data field `k` of a line that has no tabs.
void set_field(std::string& line, const Card::Line& layout, int k, const std::string& value) {
  if (!layout.free) {
    const std::size_t width = layout.large ? kLarge : kSmall, begin = kSmall + k * width;
    if (line.size() < begin) line.resize(begin, ' ');
    line.replace(begin, width, right_aligned(value, width));
    return;
  }
  std::size_t begin = 0;
  for (int comma = 0; comma <= k; ++comma) {
    if (line.find(',', begin) == std::string::npos) line += ',';
    begin = line.find(',', begin) + 1;
  }
  line.replace(begin, line.find(',', begin) - begin, value);
}

/// Changes the fields where they stand. False, with no edit made, if one has no room.
bool replace_in_place(const NodeEdit& node, const Card& card,
                      const std::array<std::string, 3>& values) {
  std::vector<Edit> edits;
  int missing = static_cast<int>(node.changes(0)) + node.changes(1) + node.changes(2);
  for (const Card::Line& line : card.lines) {
    std::string changed(line.text);
    for (int axis = 0; axis < 3; ++axis) {
      const int k = kFirstCoordinate + axis - line.first_field;
      if (!node.changes(axis) || k < 0 || k >= (line.large ? 4 : 8)) continue;
      if (values[axis].size() > (line.large ? kLarge : kSmall) ||
          (!line.free && contains(line.text, "\t")))
        return false;
      set_field(changed, line, k, values[axis]);
      --missing;
    }
    const std::size_t at = node.file.offset_of(line.text);
    if (changed != line.text) edits.push_back({at, at + line.text.size(), changed});
  }
  if (missing == 0) node.edits.insert(node.edits.end(), edits.begin(), edits.end());
  return missing == 0;
}

/// Spells the card anew on two lines of large fields. Comments stay where they are.
void replace_by_large(const NodeEdit& node, const Card& card,
                      const std::array<std::string, 3>& values) {
  const bool free = card.lines[0].free;
  std::array<std::string, 2> lines{free ? "GRID*" : "GRID*   ", free ? "*" : "*       "};
  for (int k = 0; k < 8; ++k) {
    const int axis = k - kFirstCoordinate;
    std::string_view value = card[k];
    if (axis >= 0 && axis < 3 && node.changes(axis)) value = values[axis];
    lines[k / 4] += free ? std::string(",").append(value) : right_aligned(value, kLarge);
  }
  lines[0] += free ? ",*" : "*";
  lines[1].erase(
      std::max<std::size_t>(lines[1].find_last_not_of(free ? ',' : ' ') + 1, free ? 2 : 1));
  if (card.lines.size() == 1) lines[0].append(line_end_of(node.file.content())).append(lines[1]);
  for (std::size_t k = 0; k < std::min<std::size_t>(2, card.lines.size()); ++k) {
    const std::size_t at = node.file.offset_of(card.lines[k].text);
    node.edits.push_back({at, at + card.lines[k].text.size(), lines[k]});
  }
}

}  // namespace

std::string_view Card::operator[](int field) const {
  return field < count(fields) ? fields[field] : fields.back().substr(fields.back().size());
}

std::string_view without_comment(std::string_view line) { return line.substr(0, line.find('$')); }

void read_card(Scanner& in, Card& card) {
  card.fields.clear();
  card.lines.clear();
  add_line(without_comment(in.line()), card);
  const std::string_view name = first_field(card.lines[0].text);
  card.name = upper(trim(name.substr(0, name.find('*'))));
  for (Scanner ahead = in; !ahead.at_end() && !is_letter(ahead.peek());) {
    const std::string_view line = without_comment(ahead.line());
    if (trim(line).empty()) continue;
    if (!is_continuation(line)) return;
    add_line(line, card);
    in = ahead;
  }
}

Vec3 rewrite_grid(const NodeEdit& node) {
  Scanner in(node.file);
  in.seek(node.offset);
  thread_local Card card;
  read_card(in, card);
  std::array<std::string, 3> values;
  Vec3 written = node.old;
  for (int axis = 0; axis < 3; ++axis) {
    if (!node.changes(axis)) continue;
    values[axis] = fit_real(node.wanted[axis], kLarge);
    written[axis] = parse_real(values[axis]).value();
  }
  if (!replace_in_place(node, card, values)) replace_by_large(node, card, values);
  return written;
}

}  // namespace rbfmesh::formats
