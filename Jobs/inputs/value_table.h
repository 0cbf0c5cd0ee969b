// The rows of a study, from a CSV file.
#pragma once

#include "Jobs/design/design.h"

namespace rbfmesh::jobs {

struct ValueTable {
  struct Row {
    std::string name;   ///< Empty if the table gives none.
    Values values;      ///< Of the whole design; those that the row leaves out are at rest.
    std::string fault;  ///< Why it cannot be used, with its line; or empty.
  };

  std::vector<std::string> columns;  ///< But for the name.
  std::vector<Index> places;         ///< Of each among the design's values.
  std::vector<Row> rows;
};

/// Throws ReadError for what is wrong with the whole file.
ValueTable read_value_table(const fs::path& path, const Design& design);

}  // namespace rbfmesh::jobs
