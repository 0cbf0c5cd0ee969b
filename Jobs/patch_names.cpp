#include "Jobs/patch_names.h"

#include <fnmatch.h>

#include "Core/support/error.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::jobs {

using namespace formats;

std::optional<Index> find_name(const std::vector<std::string>& names, const std::string& wanted) {
  const auto exact = std::find(names.begin(), names.end(), wanted);
  if (exact != names.end()) return static_cast<Index>(exact - names.begin());
  const auto alike = [&](const std::string& name) {
    return upper(name) == upper(printable(wanted));
  };
  if (std::count_if(names.begin(), names.end(), alike) != 1) return std::nullopt;
  return static_cast<Index>(std::find_if(names.begin(), names.end(), alike) - names.begin());
}

std::optional<Index> as_patch_id(const std::string& name, Index patches) {
  const std::int64_t id = parse_integer(name).value_or(-1);
  return id >= 0 && id < patches ? std::optional(static_cast<Index>(id)) : std::nullopt;
}

void refuse_patch(const std::string& wanted, const std::vector<std::string>& names, Index patches) {
  const std::string ids = patches > 0 ? text("a PatchId from 0 to ", patches - 1) : "";
  const std::string choice =
      names.empty() ? ids : text("one of ", quote_all(names), ids.empty() ? "" : ", or ", ids);
  throw InvalidInput(
      text(wanted.empty() ? "No patch is chosen." : text("There is no patch ", quote(wanted), '.'),
           choice.empty() ? " The mesh has none." : text(" Give ", choice, '.')));
}

std::vector<std::string> patch_names(const SolverMesh& mesh) {
  std::vector<std::string> names;
  names.reserve(mesh.patches.size());
  for (const Patch& patch : mesh.patches) names.push_back(patch.name);
  return names;
}

bool matches(const std::string& pattern, const std::string& name) {
  if (pattern.find_first_of("*?[(") == std::string::npos || contains(pattern, {"\0", 1}))
    return false;
  std::string as_shell;
  for (std::size_t k = 0; k < pattern.size(); ++k) {
    if (pattern[k] == '(') as_shell += '@';
    if (pattern.compare(k, 2, ".*") != 0) as_shell += pattern[k];
  }
  return fnmatch(pattern.c_str(), name.c_str(), 0) == 0 ||
         ((contains(pattern, ".*") || contains(pattern, "(")) &&
          fnmatch(as_shell.c_str(), name.c_str(), FNM_EXTMATCH) == 0);
}

std::optional<std::vector<Index>> named_points(const SolverMesh& mesh, const std::string& wanted) {
  if (const std::optional<Index> found = find_name(patch_names(mesh), wanted))
    return mesh.patches[*found].points;
  if (parse_integer(wanted)) return std::nullopt;
  std::optional<std::vector<Index>> points;
  const auto add = [&](Span<Index> more) {
    if (!points) points.emplace();
    points->insert(points->end(), more.begin(), more.end());
  };
  for (const Patch& patch : mesh.patches) {
    if (find_name(patch.groups, wanted)) add(patch.points);
  }
  if (points) return points;
  std::vector<std::string> regions;
  regions.reserve(mesh.regions.size());
  for (const Region& region : mesh.regions) regions.push_back(region.name);
  if (const std::optional<Index> found = find_name(regions, wanted)) {
    for (const Index cell : mesh.regions[*found].cells) add(mesh.mesh.cells[cell]);
    return points;
  }
  for (const Patch& patch : mesh.patches) {
    if (matches(wanted, patch.name)) add(patch.points);
  }
  return points;
}

}  // namespace rbfmesh::jobs
