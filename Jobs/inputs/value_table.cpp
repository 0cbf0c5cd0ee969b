#include "Jobs/inputs/value_table.h"

#include <algorithm>

#include "Formats/io/input_file.h"
#include "Formats/io/words.h"
#include "Jobs/inputs/csv_table.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

/// A field of the header.
struct Column {
  Index place = kNone;  ///< Among the design's values.
  bool is_name = false;
  std::string doubt{};  ///< Why it is neither.
};

/// Letter case and units in brackets do not count, unless they tell motions apart.
Column column_of(const std::string& heading, const Design& design) {
  const std::string plain(trim(std::string_view(heading).substr(0, heading.find_first_of("(["))));
  std::vector<std::string> spellings{heading, plain};
  for (const NamedMotion& motion : design.motions) {
    if (starts_with(upper(plain), upper(motion.name)))
      spellings.push_back(motion.name + plain.substr(motion.name.size()));
  }
  Column column;
  for (const std::string& spelling : spellings) {
    try {
      return {design.find_value(spelling)};
    } catch (const InvalidInput& error) {
      if (column.doubt.empty()) column.doubt = error.what();
    }
  }
  return bare(heading) == "NAME" ? Column{kNone, true} : column;
}

std::vector<Column> find_columns(const Design& design, CsvTable& file) {
  std::vector<Column> columns;
  // A title may mention a motion, so a line that has nothing else goes first.
  for (const bool is_strict : {true, false}) {
    const auto is_header = [&](const CsvTable::Fields& names) {
      columns.clear();
      for (const std::string& name : names) columns.push_back(column_of(name, design));
      const auto known = std::count_if(columns.begin(), columns.end(),
                                       [](const Column& column) { return column.doubt.empty(); });
      return known > 0 && (!is_strict || known == count(columns));
    };
    if (file.find_header(is_header)) return columns;
  }
  file.fail(text("no line names the columns: begin the file with the names of motions, such as ",
                 quote(design.motions[0].name)));
}

}  // namespace

ValueTable read_value_table(const fs::path& path, const Design& design) {
  CsvTable file(path);
  const std::vector<Column> columns = find_columns(design, file);
  ValueTable table;
  for (Index k = 0; k < count(columns); ++k) {
    const Column& column = columns[k];
    const auto is_same = [&](const Column& other) {
      return other.doubt.empty() && other.place == column.place;
    };
    if (column.doubt.empty() && std::any_of(columns.begin(), columns.begin() + k, is_same))
      file.fail(text("line ", file.header_line(), ": two columns stand for ",
                     quote(file.names()[k]), ": remove one"));
    if (column.place == kNone) continue;
    table.columns.push_back(printable(file.names()[k]));
    table.places.push_back(column.place);
  }
  file.for_each_row([&](std::size_t line, const CsvTable::Fields& fields) {
    ValueTable::Row& row = table.rows.emplace_back(ValueTable::Row{{}, design.start_values(), {}});
    for (std::size_t k = 0; k < std::min(columns.size(), fields.size()); ++k) {
      if (columns[k].is_name) row.name = printable(fields[k]);
      // Remarks are passed over, but numbers are more likely under a misspelt name.
      const bool is_number = std::any_of(fields[k].begin(), fields[k].end(), is_digit) &&
                             fields[k].find_first_not_of("0123456789+-.,eE") == std::string::npos;
      if (is_number && !columns[k].doubt.empty())
        refuse(path, text("line ", file.header_line(), ": ", columns[k].doubt));
    }
    try {
      file.require_full(line, fields);
      for (Index k = 0; k < count(columns); ++k) {
        if (columns[k].place != kNone && !fields[k].empty())
          row.values[columns[k].place] = file.number({line, printable(file.names()[k]), fields[k]});
      }
    } catch (const ReadError& error) {
      row.fault = error.what();
    }
  });
  if (table.rows.empty()) file.fail("there are no rows below the column names");
  file.check_decimal_marks();
  return table;
}

}  // namespace rbfmesh::jobs
