// What a file holds that depends on its coordinates, and that a write leaves as it is.
#pragma once

#include "Formats/output.h"

namespace rbfmesh::formats {

struct Dependent {
  std::string warning;
  std::optional<std::vector<Index>> points{};  ///< Those that it depends on, unless that is all.
};

/// For a keyword whose data is of the old shape.
Dependent stale_data(std::string_view keyword, std::string_view what);
/// For axes that some `points` define.
Dependent moving_axes(std::string_view name, std::vector<Index> points);

/// Adds the warning of each that depends on a point that has moved, once.
void warn_of_dependents(const std::vector<Dependent>& dependents, const Points& rest,
                        Written& written);

}  // namespace rbfmesh::formats
