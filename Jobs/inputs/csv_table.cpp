#include "Jobs/inputs/csv_table.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"
#include "Jobs/inputs/csv.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

constexpr std::size_t kLastHeaderLine = 100;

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

}  // namespace

CsvTable::CsvTable(fs::path path) : path_(std::move(path)) {
  auto lines = text_lines(InputFile(path_).content());
  if (!lines) fail("this is not a text file: save it as CSV in UTF-8");
  lines_ = std::move(*lines);
  if (std::all_of(lines_.begin(), lines_.end(),
                  [](const auto& line) { return trim(line).empty(); }))
    fail("the file is empty");
}

void CsvTable::fail(const std::string& cause) const { refuse(path_, cause + '.'); }

void CsvTable::fail(const Cell& cell, const std::string& complaint) const {
  fail(text("line ", cell.line, ", column ", cell.column, ": ", quote(cell.text), ' ', complaint));
}

bool CsvTable::find_header(const std::function<bool(const Fields&)>& accepts) {
  for (header_ = 1; header_ <= std::min(lines_.size(), kLastHeaderLine); ++header_) {
    const std::string& line = lines_[header_ - 1];
    for (const char separator : std::string_view(",;\t| ")) {
      std::size_t next = 0;
      auto names = csv_row({line.substr(std::min(line.find_first_not_of("# "), line.size()))}, next,
                           separator);
      if (!names) continue;
      while (!names->empty() && names->back().empty()) names->pop_back();
      if (!accepts(*names)) continue;
      // A lone column has no separator, and its commas are decimal.
      separator_ = names->size() > 1 || contains(line, ",") ? separator : ';';
      names_ = std::move(*names);
      return true;
    }
  }
  return false;
}

void CsvTable::for_each_row(const std::function<void(std::size_t, const Fields&)>& visit) const {
  for (std::size_t next = header_; next < lines_.size();) {
    check_cancelled();
    const auto fields = csv_row(lines_, next, separator_);
    if (!fields)
      fail(text("line ", next, ": a field in quotes does not end well: check the quotes"));
    // A full row that starts so could be data, such as a spreadsheet's #REF!.
    const std::string& first = fields->front();
    const bool is_comment =
        (starts_with(first, "#") || starts_with(first, "```")) && fields->size() < names_.size();
    if (!is_comment && std::count(fields->begin(), fields->end(), "") < count(*fields))
      visit(next, *fields);
  }
}

void CsvTable::require_full(std::size_t line, const Fields& fields) const {
  if (fields.size() >= names_.size() && std::all_of(fields.begin() + count(names_), fields.end(),
                                                    [](const auto& f) { return f.empty(); }))
    return;
  fail(text("line ", line, " has ", fields.size(), " fields, but line ", header_, " names ",
            names_.size(),
            ": give each column a name and a value, and write decimals with a point"));
}

double CsvTable::number(const Cell& cell) {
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
  if (!value) fail(cell, "is not a plain number such as -1.5 or 2e-3: correct or remove the line");
  if (contains(cell.text, ",")) {
    if (!comma_) comma_ = cell;
    commas_are_decimal_ = commas_are_decimal_ || !may_be_thousands(cell.text);
  }
  if (!point_ && contains(cell.text, ".")) point_ = cell;
  return *value;
}

std::int64_t CsvTable::id(const Cell& cell) {
  const double value = number(cell);
  if (value != std::floor(value) || value < 0 || value >= 0x1p53)
    fail(cell, "is not a point id: ids are whole numbers from 0");
  has_plain_id_ = has_plain_id_ || std::all_of(cell.text.begin(), cell.text.end(), is_digit);
  if (!doubtful_id_ && may_be_thousands(cell.text)) doubtful_id_ = cell;
  return static_cast<std::int64_t>(value);
}

void CsvTable::check_decimal_marks() const {
  if (comma_ && point_) {
    fail(*comma_, text("has a comma, but ", quote(point_->text), " on line ", point_->line,
                       " has a point: use one decimal mark, and none for thousands"));
  }
  const char* doubt =
      "may be a decimal or in thousands: use a decimal point, and no mark for thousands";
  if (comma_ && !commas_are_decimal_) fail(*comma_, doubt);
  if (doubtful_id_ && has_plain_id_) fail(*doubtful_id_, doubt);
}

}  // namespace rbfmesh::jobs
