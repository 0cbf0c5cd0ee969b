#include "Formats/io/deck.h"

#include "Formats/io/deck_placer.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

constexpr std::size_t kDeepestInclude = 64;
/// What each inclusion counts for at least, so that empty files cannot be repeated without end.
constexpr std::uint64_t kCostOfInclude = 4096;

}  // namespace

fs::path include_path(std::string name) {
  std::replace(name.begin(), name.end(), '\\', '/');
  return name;
}

std::string_view line_end_of(std::string_view content) {
  const std::size_t end =
      std::find_if(content.begin(), content.end(), is_line_end) - content.begin();
  if (end == content.size()) return "\n";
  return content.substr(end, starts_with(content.substr(end), "\r\n") ? 2 : 1);
}

Deck::Deck(const fs::path& path) {
  distinct_bytes_ = files_.emplace_back(path).content().size();
  numbers_[resolved(path)] = 0;
}

std::string Deck::missing_end(const char* end) const {
  const std::string_view content = file(0).content();
  const bool is_within_line = !content.empty() && !is_line_end(content.back());
  return text("The deck has no ", end, is_within_line ? " and ends within a line" : "",
              ", so it may be cut short.");
}

void Deck::repeat(const Place& place, std::uint64_t bytes) {
  read_bytes_ += bytes;
  if (read_bytes_ <= expansion_limit(distinct_bytes_)) return;
  fail(place, text("includes, instances and sets repeat the deck to more than ", kExpansionLimit,
                   ", which is the limit."));
}

void Deck::include(const Include& statement, const std::function<void(Index)>& read,
                   const std::vector<fs::path>& more_folders) {
  const fs::path name = include_path(statement.name), home = file(0).path().parent_path();
  std::vector<fs::path> folders{home, file(statement.place.file).path().parent_path()};
  for (const fs::path& folder : more_folders) folders.push_back(home / include_path(folder));
  const auto found = std::find_if(folders.begin(), folders.end(),
                                  [&](const fs::path& folder) { return is_file(folder / name); });
  if (found == folders.end())
    fail(statement.place, text("the included file ", quote(statement.name), " is not there."));
  const auto [entry, is_new] = numbers_.try_emplace(resolved(*found / name), count(files_));
  const Index number = entry->second;
  if (is_new) distinct_bytes_ += files_.emplace_back(located(*found / name)).content().size();
  if (std::count(open_.begin(), open_.end(), number) > 0)
    fail(statement.place, text("the includes form a cycle through ", quote(statement.name), '.'));
  if (open_.size() > kDeepestInclude)
    fail(statement.place, text("includes are nested more than ", kDeepestInclude, " deep."));
  repeat(statement.place, file(number).content().size() + kCostOfInclude);
  links_.try_emplace({statement.place.file, statement.place.offset},
                     Link{statement, number, found == folders.begin() + 1});
  open_.push_back(number);
  read(number);
  open_.pop_back();
}

std::vector<Deck::Link> Deck::links_from(Index file) const {
  std::vector<Link> links;
  const auto last = links_.lower_bound({file + 1, 0});
  for (auto entry = links_.lower_bound({file, 0}); entry != last; ++entry)
    links.push_back(entry->second);
  return links;
}

std::set<fs::path> Deck::paths() const {
  std::set<fs::path> paths;
  for (const auto& [path, number] : numbers_) paths.insert(path);
  return paths;
}

Written Deck::write(const SolverMesh& rest, const Points& points, const Output& output) const {
  Written written;
  if (prepare) {
    written.points = points;
    prepare(rest, written);
  }
  NodeRecords::Moved moved = nodes.move_to(files_, prepare ? written.points : points);
  written.points = std::move(moved.points);
  warn_of_dependents(dependents, rest.points(), written);
  for (std::string& warning : DeckPlacer(*this, output, std::move(moved.edits)).stage())
    written.warnings.push_back(std::move(warning));
  return written;
}

}  // namespace rbfmesh::formats
