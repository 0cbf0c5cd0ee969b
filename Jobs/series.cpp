#include "Jobs/series.h"

#include <json/json.h>

#include <fstream>
#include <iomanip>
#include <map>

#include "Core/support/error.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

/// The files' names by their times.
std::map<double, std::string> read_index(const fs::path& index, bool overwrites) {
  std::map<double, std::string> steps;
  if (!is_file(index)) return steps;
  try {
    Json::Value root;
    std::ifstream(index) >> root;
    if (!root["files"].isArray()) throw Json::LogicError("no files");
    for (const Json::Value& step : root["files"])
      steps[step["time"].asDouble()] = step["name"].asString();
    return steps;
  } catch (const Json::Exception&) {
    if (overwrites) return {};
    cannot_write(index,
                 text("it is there already, and is no index of a series. ", kOverwriteRemedy));
  }
}

}  // namespace

fs::path add_step(const fs::path& path, double time, Transaction& transaction) {
  const fs::path index = path.native() + ".series", folder = path.parent_path();
  const std::string stem = stem_of(path) + '_',
                    ending = path.filename().native().substr(stem.size() - 1);
  std::map<double, std::string> steps = read_index(index, transaction.overwrites());
  time = parse_real(time_label(time)).value_or(time);
  std::set<std::string> taken;
  for (const auto& [other, name] : steps) taken.insert(name);
  std::string& name = steps[time];
  if (!starts_with(name, stem) || !ends_with(name, ending) || contains(name, "/")) name.clear();
  // A file that the index does not list is someone else's.
  for (std::size_t number = taken.size(); name.empty(); ++number) {
    const std::string next = text(stem, std::setw(5), std::setfill('0'), number, ending);
    if (taken.count(next) == 0 && (transaction.overwrites() || !is_there(folder / next)))
      name = next;
  }
  Json::Value root;
  root["file-series-version"] = "1.0";
  for (const auto& [at, file] : steps) {
    Json::Value& step = root["files"].append({});
    step["name"] = file;
    step["time"] = at;
  }
  Json::StreamWriterBuilder style;
  style["precision"] = 15;
  style["emitUTF8"] = true;
  transaction.write(index, Json::writeString(style, root) + '\n');
  return folder / name;
}

}  // namespace rbfmesh::jobs
