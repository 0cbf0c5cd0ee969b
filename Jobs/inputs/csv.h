// Lines and fields of CSV files, as spreadsheets and people write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rbfmesh::jobs {

/// The lines of a file in UTF-8, -16 or -32, in UTF-8 and with no blanks at their ends. Text in a
/// code page stays as it is. Nothing if it is not text.
std::optional<std::vector<std::string>> text_lines(std::string_view content);

/// The trimmed fields of the row that starts at lines[next], which is moved past it. A field in
/// quotes may run over several lines. Nothing if the quotes do not pair up.
std::optional<std::vector<std::string>> csv_row(const std::vector<std::string>& lines,
                                                std::size_t& next, char separator);

}  // namespace rbfmesh::jobs
