#include "Formats/inputs/boundary_table.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"
#include "Formats/inputs/csv.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

constexpr const char* kLayouts =
    "id,x,y,z (a mesh point and its target) or x,y,z,dx,dy,dz (a place and how it moves)";
constexpr std::size_t kLastHeaderLine = 100;

struct Heading {
  std::string column;  // "id", "x", "dx", ...; empty for one that is ignored
  IdColumn kind = IdColumn::None;
};

/// Letter case, punctuation and units in brackets do not count. The long names are ParaView's.
Heading heading_of(std::string heading) {
  for (const char* brackets : {"()", "[]"}) {
    const std::size_t open = heading.find(brackets[0]), close = heading.rfind(brackets[1]);
    if (close != std::string::npos && open < close) heading.erase(open, close - open + 1);
  }
  // Such as a capital delta, which makes another quantity of x.
  if (std::any_of(heading.begin(), heading.end(), [](char c) { return (c & 0x80) != 0; }))
    return {};
  const std::string name = bare(heading);
  if (name == "ID") return {"id", IdColumn::Id};
  if (name == "POINTIDS" || name == "VTKORIGINALPOINTIDS") return {"id", IdColumn::PointId};
  if (name == "INDEX") return {"id", IdColumn::Index};
  if (contains(" NODE NODEID NODENUMBER NODELABEL NID GRID ", ' ' + name + ' '))
    return {"id", IdColumn::Node};
  for (int k = 0; k < 3; ++k) {
    const char axis = "XYZ"[k];
    if (name == text(axis) || name == text("POINTS", k)) return {text("xyz"[k])};
    if (name == text('D', axis) || name == text("DISPLACEMENT", k) ||
        name == text("DISPLACEMENT", axis))
      return {text('d', "xyz"[k])};
  }
  return {};
}

/// The text with '9' for each digit, no sign at its start, and a point for a comma.
std::string pattern_of(std::string_view number) {
  std::string pattern(number.substr(number[0] == '-' || number[0] == '+' ? 1 : 0));
  for (char& c : pattern) c = is_digit(c) ? '9' : c == ',' ? '.' : c;
  return pattern;
}

/// As 1,250: a mark for decimals, or for thousands.
bool may_be_thousands(std::string_view number) {
  const std::string pattern = pattern_of(number);
  return (pattern == "9.999" || pattern == "99.999" || pattern == "999.999") &&
         number[number.size() - pattern.size()] != '0';
}

/// As 1,220.50 or 1'220.
bool is_in_thousands(std::string_view number) {
  const std::string pattern = pattern_of(number);
  const std::size_t mark = pattern.find_first_not_of('9');
  return mark >= 1 && mark <= 3 && pattern.compare(mark + 1, 3, "999") == 0 &&
         pattern.find_first_not_of("9.' ") == std::string::npos;
}

class TableReader {
 public:
  TableReader(const fs::path& path, bool with_node_numbers) : numbered_(with_node_numbers) {
    table_.path = path;
    auto lines = text_lines(InputFile(path).content());
    if (!lines) fail("this is not a text file: save it as CSV in UTF-8");
    lines_ = std::move(*lines);
  }

  BoundaryTable read() {
    if (std::all_of(lines_.begin(), lines_.end(),
                    [](const auto& line) { return trim(line).empty(); }))
      fail("the file is empty");
    find_header();
    check_columns();
    for (std::size_t next = header_; next < lines_.size();) {
      check_cancelled();
      const auto fields = csv_row(lines_, next, separator_);
      if (!fields)
        fail(text("line ", next, ": a field in quotes does not end well: check the quotes"));
      add_row(next, *fields);
    }
    if (table_.lines.empty()) fail("there are no rows below the column names");
    check_decimal_marks();
    table_.has_z = has("z");
    return std::move(table_);
  }

 private:
  struct Cell {
    std::size_t line;
    std::string column, text;
  };

  [[noreturn]] void fail(const std::string& cause) const { refuse(table_.path, cause + '.'); }
  [[noreturn]] void fail(const Cell& cell, const std::string& complaint) const {
    fail(
        text("line ", cell.line, ", column ", cell.column, ": ", quote(cell.text), ' ', complaint));
  }
  Index uses(std::string_view column) const {
    return static_cast<Index>(std::count_if(headings_.begin(), headings_.end(),
                                            [&](const Heading& h) { return h.column == column; }));
  }
  bool has(std::string_view column) const { return uses(column) > 0; }

  /// "node" and "index" give way to "id", and to a place with its displacement.
  void drop_spare_ids() {
    const auto drop = [&](IdColumn kind) {
      for (Heading& heading : headings_) {
        if (heading.kind == kind && (!numbered_ || uses("id") > 1 || (has("x") && has("dx"))))
          heading = {};
      }
    };
    drop(IdColumn::Index);
    drop(IdColumn::Node);
  }

  void find_header() {
    for (header_ = 1; header_ <= std::min(lines_.size(), kLastHeaderLine); ++header_) {
      const std::string& line = lines_[header_ - 1];
      for (const char separator : std::string_view(",;\t| ")) {
        std::size_t next = 0;
        auto names = csv_row({line.substr(std::min(line.find_first_not_of("# "), line.size()))},
                             next, separator);
        if (!names) continue;
        while (!names->empty() && names->back().empty()) names->pop_back();
        headings_.clear();
        for (const std::string& name : *names) headings_.push_back(heading_of(name));
        drop_spare_ids();
        separator_ = separator;
        if ((has("x") && has("y")) || (!has("x") && has("id") && has("dx") && has("dy"))) return;
      }
    }
    fail(text("no line names the columns: begin the file with ", kLayouts));
  }

  void check_columns() {
    for (const Heading& heading : headings_) {
      if (!heading.column.empty() && uses(heading.column) > 1)
        fail(text("line ", header_, ": two columns stand for ", heading.column, ": remove one"));
      if (heading.kind != IdColumn::None) table_.id_column = heading.kind;
    }
    if (!has("dx") && !has("dy") && !has("dz")) return;
    for (const char* needed : {"dx", "dy", has("z") ? "dz" : "dx"}) {
      if (!has(needed)) fail(text("line ", header_, ": column ", needed, " is missing: add it"));
    }
    if (has("id") && has("x")) {
      fail(text("line ", header_,
                ": with both ids and displacements, x,y,z could be the old places ",
                "or the new: use ", kLayouts));
    }
  }

  void add_row(std::size_t line, const std::vector<std::string>& fields) {
    std::string all;
    for (const std::string& field : fields) all += field;
    // A full row that starts so could be data, such as a spreadsheet's #REF!.
    const bool is_comment = (starts_with(fields[0], "#") || starts_with(fields[0], "```")) &&
                            fields.size() < headings_.size();
    if (all.empty() || is_comment) return;
    if (std::none_of(all.begin(), all.end(), is_digit))
      fail(text("line ", line, " has no numbers: remove rows of units or remarks"));
    // A row that fits the header only by chance would put its numbers in the wrong columns.
    if (fields.size() < headings_.size() ||
        std::any_of(fields.begin() + count(headings_), fields.end(),
                    [](const auto& f) { return !f.empty(); })) {
      fail(text("line ", line, " has ", fields.size(), " fields, but line ", header_, " names ",
                headings_.size(),
                ": give each column a name and a value, and write decimals with a point"));
    }
    table_.lines.push_back(line);
    if (has("x")) table_.positions.push_back(Vec3::Zero());
    if (has("dx")) table_.displacements.push_back(Vec3::Zero());
    for (std::size_t k = 0; k < headings_.size(); ++k) {
      const std::string& column = headings_[k].column;
      if (column.empty()) continue;
      const double value = number({line, column, fields[k]});
      if (column == "id") {
        table_.ids.push_back(static_cast<std::int64_t>(value));
      } else {
        (column[0] == 'd' ? table_.displacements : table_.positions).back()[column.back() - 'x'] =
            value;
      }
    }
  }

  double number(const Cell& cell) {
    if (cell.text.empty())
      fail(text("line ", cell.line, ", column ", cell.column, " is empty: give it a number"));
    std::string spelt = cell.text;
    std::replace(spelt.begin(), spelt.end(), ',', '.');
    // In a spreadsheet, 1-3 is a date or a range and not a Fortran number.
    const std::size_t sign = spelt.find_first_of("+-", 1);
    const auto value =
        sign != std::string::npos && !is_letter(spelt[sign - 1]) ? std::nullopt : parse_real(spelt);
    if (!value && is_in_thousands(cell.text))
      fail(cell, "has a mark for thousands: write the number without it");
    if (!value)
      fail(cell, "is not a plain number such as -1.5 or 2e-3: correct or remove the line");
    if (cell.column == "id" && (*value != std::floor(*value) || *value < 0 || *value >= 0x1p53))
      fail(cell, "is not a point id: ids are whole numbers from 0");
    note_marks(cell);
    return *value;
  }

  void note_marks(const Cell& cell) {
    if (contains(cell.text, ",")) {
      if (!comma_) comma_ = cell;
      commas_are_decimal_ = commas_are_decimal_ || !may_be_thousands(cell.text);
    }
    if (!point_ && contains(cell.text, ".")) point_ = cell;
    if (cell.column != "id") return;
    has_plain_id_ = has_plain_id_ || std::all_of(cell.text.begin(), cell.text.end(), is_digit);
    if (!doubtful_id_ && may_be_thousands(cell.text)) doubtful_id_ = cell;
  }

  /// Refuses a file in which a comma or a point may mark thousands.
  void check_decimal_marks() const {
    if (comma_ && point_) {
      fail(*comma_, text("has a comma, but ", quote(point_->text), " on line ", point_->line,
                         " has a point: use one decimal mark, and none for thousands"));
    }
    const char* doubt =
        "may be a decimal or in thousands: use a decimal point, and no mark for thousands";
    if (comma_ && !commas_are_decimal_) fail(*comma_, doubt);
    if (doubtful_id_ && has_plain_id_) fail(*doubtful_id_, doubt);
  }

  bool numbered_;
  BoundaryTable table_;
  std::vector<std::string> lines_;
  std::size_t header_ = 0;  // its line, from 1
  char separator_ = ',';
  std::vector<Heading> headings_;
  std::optional<Cell> comma_, point_, doubtful_id_;  // the first of each
  bool commas_are_decimal_ = false, has_plain_id_ = false;
};

}  // namespace

void BoundaryTable::complete_z(const Points& mesh) {
  if (has_z || positions.empty() || mesh.empty()) return;
  if (std::any_of(mesh.begin(), mesh.end(), [&](const Vec3& p) { return p.z() != mesh[0].z(); }))
    refuse(path, "there is no column z, and the mesh's z is not constant: add one.");
  for (Vec3& position : positions) position.z() = mesh[0].z();
}

bool is_table_name(const fs::path& path) {
  return contains(" .CSV .TSV .TXT ", ' ' + upper(path.extension().native()) + ' ');
}

BoundaryTable read_boundary_table(const fs::path& path, bool with_node_numbers) {
  return TableReader(path, with_node_numbers).read();
}

}  // namespace rbfmesh::formats
