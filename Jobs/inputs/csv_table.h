// A CSV file with a line of column names, and numbers below. Whatever could be read in two ways is
// refused.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace rbfmesh::jobs {

/// All failures throw ReadError, with the line and the remedy.
class CsvTable {
 public:
  using Fields = std::vector<std::string>;
  struct Cell {
    std::size_t line;
    std::string column, text;
  };

  explicit CsvTable(std::filesystem::path path);

  /// Tries the first lines with each separator, until `accepts` their fields. False if it never
  /// does.
  bool find_header(const std::function<bool(const Fields&)>& accepts);
  std::size_t header_line() const { return header_; }
  const Fields& names() const { return names_; }
  /// Of the rows below that, but for blank ones and comments.
  void for_each_row(const std::function<void(std::size_t line, const Fields&)>& visit) const;
  /// A row that fits the header only by chance would put its numbers in the wrong columns.
  void require_full(std::size_t line, const Fields& fields) const;

  double number(const Cell& cell);
  std::int64_t id(const Cell& cell);
  /// Refuses a file in which a comma or a point of the numbers so far may mark thousands.
  void check_decimal_marks() const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  [[noreturn]] void fail(const Cell& cell, const std::string& complaint) const;

  std::filesystem::path path_;
  std::vector<std::string> lines_;
  std::size_t header_ = 0;  // its line, from 1
  char separator_ = ',';
  Fields names_;
  std::optional<Cell> comma_, point_, doubtful_id_;  // the first of each
  bool commas_are_decimal_ = false, has_plain_id_ = false;
};

}  // namespace rbfmesh::jobs
