#include "Formats/openfoam/case_settings.h"

#include "Core/support/infinity.h"
#include "Formats/io/words.h"
#include "Formats/openfoam/dictionary.h"

namespace rbfmesh::formats {
namespace {

/// Macros may put one dictionary in many places, so those that were `seen` are passed over.
void add_zones(const Dictionary& dictionary, std::set<const Dictionary*>& seen,
               std::set<std::string>& zones) {
  if (!seen.insert(&dictionary).second) return;
  if (contains(" no off false ", ' ' + dictionary.word("active") + ' ')) return;
  if (const std::string zone = dictionary.word("cellZone"); !zone.empty())
    zones.insert(printable(zone));
  for (const auto& [key, entry] : dictionary.entries) {
    if (entry.dictionary) add_zones(*entry.dictionary, seen, zones);
    // Some versions keep their motions in a list.
    for (std::size_t k = 0; k + 1 < entry.words.size(); ++k) {
      if (entry.words[k] == "cellZone") zones.insert(printable(entry.words[k + 1]));
    }
  }
}

}  // namespace

std::optional<double> read_start_time(const fs::path& root, const std::set<double>& times) {
  if (!packed_or_not(root / "system/controlDict")) return 0;
  const Dictionary control = read_dictionary(root, root / "system/controlDict");
  if (control.entries.count("startFrom") == 0 && !control.lacks_include) return kInfinity;
  const std::string from = control.word("startFrom");
  if (from == "latestTime") return kInfinity;
  if (from == "firstTime") return times.empty() ? 0 : *times.begin();
  return from == "startTime" ? control.number("startTime") : std::nullopt;
}

Limits read_quality_limits(const fs::path& root) {
  const Dictionary quality = read_dictionary(root, root / "system/meshQualityDict");
  // Values outside these turn a test off in snappyHexMesh, but checkMesh still has its own.
  const auto within = [&](const char* key, double most) {
    const double value = quality.number(key).value_or(0);
    return value > 0 && value < most ? std::optional(value) : std::nullopt;
  };
  return {within("maxNonOrtho", 90), within("maxInternalSkewness", 1e6)};
}

std::set<std::string> rotating_zones(const fs::path& root, const std::string& region) {
  std::set<std::string> zones;
  for (const char* name : {"MRFProperties", "dynamicMeshDict"}) {
    std::set<const Dictionary*> seen;
    add_zones(read_dictionary(root, root / "constant" / region / name), seen, zones);
  }
  return zones;
}

}  // namespace rbfmesh::formats
