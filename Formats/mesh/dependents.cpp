#include "Formats/mesh/dependents.h"

#include <algorithm>

#include "Core/support/error.h"

namespace rbfmesh::formats {
namespace {

constexpr std::size_t kMostWarnings = 10;

}  // namespace

Dependent stale_data(std::string_view keyword, std::string_view what) {
  return {text(keyword, " is kept as it is, so its ", what,
               " are those of the old shape. Check that they suit the new one.")};
}

Dependent moving_axes(std::string_view name, std::vector<Index> points) {
  return {text("Nodes that define ", name,
               " have moved, and its axes with them. Check the loads, supports and materials that "
               "use it, or hold those nodes in place."),
          std::move(points)};
}

void warn_of_dependents(const std::vector<Dependent>& dependents, const Points& rest,
                        Written& written) {
  if (dependents.empty() || written.points == rest) return;
  const auto has_moved = [&](Index point) {
    return point != kNone && written.points[point] != rest[point];
  };
  std::set<std::string_view> given;
  for (const auto& [warning, points] : dependents) {
    if (points && std::none_of(points->begin(), points->end(), has_moved)) continue;
    if (given.insert(warning).second && given.size() <= kMostWarnings)
      written.warnings.push_back(warning);
  }
  if (given.size() > kMostWarnings)
    written.warnings.push_back(text(given.size() - kMostWarnings, " more are like those."));
}

}  // namespace rbfmesh::formats
