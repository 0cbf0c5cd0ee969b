#include "Formats/openfoam/case_layout.h"

#include "Core/support/infinity.h"
#include "Formats/openfoam/case_settings.h"
#include "Formats/openfoam/dictionary.h"
#include "Formats/openfoam/foam_file.h"

namespace rbfmesh::formats {
namespace {

constexpr std::string_view kCollated = "processors";
constexpr std::int64_t kMostProcessors = 1 << 20;
/// Relative: a time's name has fewer digits than the number that it stands for.
constexpr double kSameTime = 1e-12;

std::vector<std::string> regions_in(const fs::path& root) {
  std::vector<std::string> regions;
  for (const std::string& name : names_in(root / "constant")) {
    if (packed_or_not(root / "constant" / name / "polyMesh/points")) regions.push_back(name);
  }
  return regions;
}

bool has_default_mesh(const fs::path& root) {
  return MeshFolder({root}, "", kInfinity).find("points").has_value();
}

bool has_mesh(const fs::path& root) { return has_default_mesh(root) || !regions_in(root).empty(); }

/// Of a collated folder whose name does not tell.
std::int64_t blocks_in(const fs::path& folder) {
  const std::vector<std::string> regions = regions_in(folder);
  const MeshFolder mesh({folder}, regions.empty() ? "" : regions[0], kInfinity);
  return count(FoamFile(InputFile(mesh.require("points").path)).blocks());
}

/// Collated folders are called processors, processors4, or processors4_2-3 for some of the four.
std::vector<std::vector<Share>> decompositions_in(const fs::path& root) {
  const std::set<std::string> names = names_in(root);
  std::vector<std::vector<Share>> all(1);
  while (names.count(text("processor", all[0].size())) > 0)
    all[0].push_back({root / text("processor", all[0].size())});
  if (all[0].empty() || !has_mesh(all[0][0].folder)) all.clear();
  std::map<std::int64_t, std::vector<Share>> by_size;
  for (const std::string& name : names) {
    if (!starts_with(name, kCollated) || !is_processor_name(name) || !has_mesh(root / name))
      continue;
    std::string numbers = name.substr(kCollated.size());
    std::replace(numbers.begin(), numbers.end(), '-', '_');
    std::vector<std::string_view> fields;
    split(numbers, '_', fields);
    const auto field = [&](std::size_t k, std::int64_t blank) {
      return k < fields.size() ? parse_integer(fields[k]).value_or(blank) : blank;
    };
    const std::int64_t size = numbers.empty() ? blocks_in(root / name) : field(0, 0),
                       first = field(1, 0), last = field(2, size - 1);
    if (size > kMostProcessors || last >= size) continue;
    std::vector<Share>& shares = by_size[size];
    shares.resize(size);
    for (std::int64_t rank = first; rank <= last; ++rank)
      shares[rank] = {root / name, static_cast<Index>(rank - first)};
  }
  for (auto& [size, shares] : by_size) {
    for (Index rank = 0; rank < count(shares); ++rank) {
      if (shares[rank].folder.empty())
        refuse(root, text("the collated folder of processor ", rank, " of ", size, " is missing."));
    }
    if (!shares.empty()) all.push_back(std::move(shares));
  }
  return all;
}

double start_time(const std::vector<fs::path>& homes, const std::string& region) {
  std::set<double> times;
  bool matters = false;
  for (const fs::path& home : homes) {
    for (const auto& [time, name] : times_in(home)) {
      times.insert(time);
      matters |= packed_or_not(home / name / region / "polyMesh/points").has_value();
    }
  }
  const std::optional<double> start = read_start_time(homes[0], times);
  if (start || !matters) return start.value_or(0);
  refuse(homes[0] / "system/controlDict",
         "the case has meshes at several times, and which one it starts from cannot be told: "
         "startFrom or startTime needs code, a macro or a file that is not there. Write both out.");
}

}  // namespace

fs::path case_folder(const fs::path& path) {
  fs::path folder = located(is_folder(path) ? path / "" : path).parent_path();
  if (folder.filename() == "polyMesh" && folder.parent_path().filename() == "constant")
    return folder.parent_path().parent_path();
  return folder;
}

bool is_foam_case(const fs::path& folder) {
  const std::set<std::string> names = names_in(folder);
  return has_mesh(folder) || std::any_of(names.begin(), names.end(), [&](const std::string& name) {
           return (name == "processor0" ||
                   (starts_with(name, kCollated) && is_processor_name(name))) &&
                  has_mesh(folder / name);
         });
}

bool is_processor_name(std::string_view name) {
  if (!starts_with(name, "processor") || name == "processor") return false;
  name.remove_prefix(kCollated.size() - (starts_with(name, kCollated) ? 0 : 1));
  return name.find_first_not_of("0123456789_-") == std::string_view::npos;
}

std::map<double, std::string> times_in(const fs::path& folder) {
  std::map<double, std::string> times;
  for (const std::string& name : names_in(folder)) {
    const std::optional<double> time = parse_real(name);
    if (time && is_folder(folder / name)) times[*time] = name;
  }
  return times;
}

MeshFolder::MeshFolder(Share share, std::string region, double start)
    : share_(std::move(share)), region_(std::move(region)) {
  const std::map<double, std::string> times = times_in(share_.folder);
  const auto later = times.upper_bound(start * (start > 0 ? 1 + kSameTime : 1 - kSameTime));
  instances_.assign(std::make_reverse_iterator(later), times.rend());
  instances_.emplace_back(-kInfinity, "constant");
  instances_.insert(instances_.end(), later, times.end());
}

std::optional<MeshFile> MeshFolder::find_at(std::size_t instance, const std::string& name) const {
  const auto& [time, folder] = instances_[instance];
  const auto found = packed_or_not(share_.folder / folder / region_ / "polyMesh" / name);
  return found ? std::optional(MeshFile{share_, region_, time, *found}) : std::nullopt;
}

std::optional<MeshFile> MeshFolder::find(const std::string& name) const {
  for (std::size_t instance = 0; instance < instances_.size(); ++instance) {
    if (auto found = find_at(instance, name)) return found;
  }
  return std::nullopt;
}

MeshFile MeshFolder::require(const std::string& name) const {
  if (const std::optional<MeshFile> found = find(name)) return *found;
  const std::optional<MeshFile> points = find("points");
  refuse((points ? points->path.parent_path() : share_.folder / "constant" / region_ / "polyMesh") /
             name,
         "there is no such file.");
}

std::optional<MeshFile> MeshFolder::points_at_rest(bool moves) const {
  const double start = require("points").time, faces = require("faces").time;
  if (auto stated = find("points0"); stated && stated->time <= std::max(start, 0.0)) return stated;
  if (!moves || start == -kInfinity || faces != -kInfinity) return std::nullopt;
  return MeshFolder(share_, region_, -kInfinity).find("points");
}

CaseLayout::CaseLayout(const fs::path& case_root)
    : root(case_root), decompositions(decompositions_in(case_root)) {
  std::vector<fs::path> homes{root};
  if (!decompositions.empty()) homes.push_back(decompositions[0][0].folder);
  if (homes.size() == 1 && !has_mesh(root)) {
    refuse(root,
           is_file(root / "system/controlDict")
               ? "the case has no constant/polyMesh/points. Run blockMesh, or its mesher, first."
               : "this is not an OpenFOAM case: there is no constant/polyMesh/points.");
  }
  regions = regions_in(root);
  if (regions.empty()) regions = regions_in(homes.back());
  const bool has_default = has_default_mesh(root) || has_default_mesh(homes.back());
  if (!has_default || regions.empty()) {
    if (regions.empty()) regions = {""};
  } else if (packed_or_not(root / "constant/regionProperties")) {
    warnings.emplace_back(
        "The regions are read. The mesh that they were split from stays as it is.");
  } else {
    regions.insert(regions.begin(), "");
  }
  start = start_time(homes, regions[0]);
}

}  // namespace rbfmesh::formats
