#include "Formats/openfoam/case_layout.h"

#include <limits>
#include <set>

#include "Formats/openfoam/foam_file.h"

namespace rbfmesh::formats {
namespace {

constexpr double kLatest = std::numeric_limits<double>::infinity();

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::set<std::string> folders_in(const fs::path& folder) {
  std::set<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (is_folder(entry->path())) names.insert(entry->path().filename());
  }
  return names;
}

std::optional<fs::path> packed_or_not(const fs::path& file) {
  std::error_code ignored;
  for (const char* ending : {"", ".gz"}) {
    if (fs::exists(file.native() + ending, ignored)) return file.native() + ending;
  }
  return std::nullopt;
}

double start_time(const fs::path& root) {
  const std::optional<fs::path> path = packed_or_not(root / "system/controlDict");
  if (!path) return 0;
  // The rest of this file may hold code and macros, so only these two entries are looked at.
  const InputFile file(*path);
  std::map<std::string_view, std::string_view> settings;
  for (Scanner in(file); !in.at_end(); in.line()) {
    const std::string_view key = in.word();
    if (key != "startFrom" && key != "startTime") continue;
    const std::string_view value = in.word();
    settings.try_emplace(key, value.substr(0, value.find(';')));
  }
  if (settings["startFrom"] == "latestTime") return kLatest;
  return settings["startFrom"] == "startTime" ? parse_real(settings["startTime"]).value_or(0) : 0;
}

std::vector<std::string> regions_in(const fs::path& root) {
  std::vector<std::string> regions;
  for (const std::string& name : folders_in(root / "constant")) {
    if (packed_or_not(root / "constant" / name / "polyMesh/points")) regions.push_back(name);
  }
  return regions;
}

bool has_default_mesh(const fs::path& root) {
  return MeshFolder(root, "", kLatest).find("points").has_value();
}

}  // namespace

fs::path case_folder(const fs::path& path) {
  fs::path folder = located(is_folder(path) ? path / "" : path).parent_path();
  if (folder.filename() == "polyMesh" && folder.parent_path().filename() == "constant")
    return folder.parent_path().parent_path();
  return folder;
}

bool is_foam_case(const fs::path& folder) {
  for (const fs::path& root : {folder, folder / "processor0"}) {
    if (has_default_mesh(root) || !regions_in(root).empty()) return true;
  }
  return false;
}

MeshFolder::MeshFolder(const fs::path& root, const std::string& region, double start) {
  std::map<double, std::string> times;
  for (const std::string& name : folders_in(root)) {
    if (const std::optional<double> time = parse_real(name)) times[*time] = name;
  }
  const auto later = times.upper_bound(start);
  const auto add = [&](const std::string& name) {
    folders_.push_back(root / name / region / "polyMesh");
  };
  for (auto time = std::make_reverse_iterator(later); time != times.rend(); ++time)
    add(time->second);
  add("constant");
  for (auto time = later; time != times.end(); ++time) add(time->second);
}

std::optional<fs::path> MeshFolder::find(const std::string& name) const {
  for (const fs::path& folder : folders_) {
    if (auto found = packed_or_not(folder / name)) return found;
  }
  return std::nullopt;
}

fs::path MeshFolder::require(const std::string& name) const {
  if (const std::optional<fs::path> found = find(name)) return *found;
  const std::optional<fs::path> points = find("points");
  refuse((points ? points->parent_path() : folders_.back()) / name, "there is no such file.");
}

CaseLayout::CaseLayout(const fs::path& case_root) : root(case_root), start(start_time(case_root)) {
  const std::set<std::string> names = folders_in(root);
  const auto after = names.lower_bound("processors");
  const bool collated = after != names.end() && starts_with(*after, "processors");
  if (!is_foam_case(root)) {
    refuse(root, collated ? "the collated format is not read. Run reconstructParMesh first."
                          : "this is not an OpenFOAM case: there is no constant/polyMesh/points.");
  }
  if (collated) {
    warnings.push_back(text("The collated mesh in ", quote(*after),
                            " is not read, and stays as it is. Run decomposePar on the result."));
  }
  while (names.count(text("processor", processors.size())) > 0)
    processors.push_back(root / text("processor", processors.size()));
  regions = regions_in(root);
  if (regions.empty()) regions = regions_in(root / "processor0");
  const bool has_default = has_default_mesh(root) || has_default_mesh(root / "processor0");
  if (!has_default || regions.empty()) {
    if (regions.empty()) regions = {""};
  } else if (packed_or_not(root / "constant/regionProperties")) {
    warnings.emplace_back(
        "The regions are read. The mesh that they were split from stays as it is.");
  } else {
    regions.insert(regions.begin(), "");
  }
}

}  // namespace rbfmesh::formats
