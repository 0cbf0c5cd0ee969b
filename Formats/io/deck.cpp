#include "Formats/io/deck.h"

#include <set>

#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

constexpr std::size_t kDeepestInclude = 64;
/// What each inclusion counts for at least, so that empty files cannot be repeated without end.
constexpr std::uint64_t kCostOfInclude = 4096;

/// Decks from Windows separate folders with backslashes.
fs::path as_path(std::string name) {
  std::replace(name.begin(), name.end(), '\\', '/');
  return name;
}

bool is_gzip_name(const fs::path& path) { return upper(path.extension().native()) == ".GZ"; }

fs::path canonical_of(const fs::path& path) {
  std::error_code error;
  const fs::path found = fs::weakly_canonical(path, error);
  return error ? path : found;
}

}  // namespace

std::string_view line_end_of(std::string_view content) {
  const std::size_t end =
      std::find_if(content.begin(), content.end(), is_line_end) - content.begin();
  if (end == content.size()) return "\n";
  return content.substr(end, starts_with(content.substr(end), "\r\n") ? 2 : 1);
}

Deck::Deck(const fs::path& path) {
  distinct_bytes_ = files_.emplace_back(path).content().size();
  numbers_[canonical_of(path)] = 0;
}

std::string Deck::missing_end(const char* end) const {
  const std::string_view content = file(0).content();
  if (!content.empty() && !is_line_end(content.back()))
    fail({0, content.size()},
         text("the file ends within this line and with no ", end, ". It is cut short."));
  return text("The deck has no ", end, ", so it may be cut short.");
}

void Deck::repeat(const Place& place, std::uint64_t bytes) {
  read_bytes_ += bytes;
  if (read_bytes_ <= expansion_limit(distinct_bytes_)) return;
  fail(place, text("includes, instances and sets repeat the deck to more than ", kExpansionLimit,
                   ", which is the limit."));
}

void Deck::include(const Include& statement, const std::function<void(Index)>& read,
                   const std::vector<fs::path>& more_folders) {
  const fs::path name = as_path(statement.name), home = file(0).path().parent_path();
  std::vector<fs::path> folders{home, file(statement.place.file).path().parent_path()};
  for (const fs::path& folder : more_folders) folders.push_back(home / as_path(folder));
  std::error_code ignored;
  const auto found = std::find_if(folders.begin(), folders.end(), [&](const fs::path& folder) {
    return fs::is_regular_file(folder / name, ignored);
  });
  if (found == folders.end())
    fail(statement.place, text("the included file ", quote(statement.name), " is not there."));
  const auto [entry, is_new] = numbers_.try_emplace(canonical_of(*found / name), count(files_));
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

/// Finds a place in the output's folder for each included file, and stages it there.
class Deck::Placer {
 public:
  Placer(const Deck& deck, fs::path output, std::vector<std::vector<Edit>> edits)
      : deck_(deck),
        output_(std::move(output)),
        folder_(output_.parent_path()),
        in_place_(canonical_of(output_) == canonical_of(deck.file(0).path())),
        edits_(std::move(edits)),
        targets_(edits_.size()),
        transaction_(folder_) {}

  std::vector<fs::path> write() {
    if (!in_place_ && is_input(output_))
      cannot_write(output_, "the input includes that file. Choose another name.");
    taken_.insert(output_);
    place_includes(0, folder_);
    write_edited(deck_.file(0), std::move(edits_[0]), is_gzip_name(output_), output_, transaction_);
    return transaction_.commit();
  }

 private:
  bool is_input(const fs::path& path) const { return deck_.numbers_.count(canonical_of(path)) > 0; }

  /// Places the files that file `parent` includes, given that it goes to `parent_folder`.
  void place_includes(Index parent, const fs::path& parent_folder) {
    const auto last = deck_.links_.lower_bound({parent + 1, 0});
    for (auto entry = deck_.links_.lower_bound({parent, 0}); entry != last; ++entry) {
      const Link& link = entry->second;
      const fs::path named =
          located((link.from_parent ? parent_folder : folder_) / as_path(link.statement.name));
      if (targets_[link.file].empty()) targets_[link.file] = place(link.file, named);
      if (canonical_of(targets_[link.file]) == canonical_of(named)) continue;
      edits_[parent].push_back({link.statement.place.offset, link.statement.end,
                                spellings_.emplace_back(link.statement.spell(
                                    targets_[link.file].lexically_relative(folder_).native(),
                                    line_end_of(deck_.file(parent).content())))});
    }
  }

  /// `named` is where the statement leads if it stays as it is.
  fs::path place(Index number, const fs::path& named) {
    const InputFile& file = deck_.file(number);
    const bool inside = is_within(named, folder_);
    fs::path target = inside ? named : folder_ / named.filename();
    place_includes(number, target.parent_path());
    const bool is_itself = canonical_of(named) == canonical_of(file.path());
    const std::string content = spliced(file.content(), std::move(edits_[number]));
    const fs::path& kept = in_place_ && is_itself ? named : target;
    if (holds(kept, content) && taken_.insert(kept).second) return kept;
    std::error_code ignored;
    const bool is_free = !fs::exists(fs::symlink_status(target, ignored));
    // A file that is there belongs to the input or to another deck, unless it has the output's
    // name.
    bool usable = taken_.count(target) == 0 && (is_free || (in_place_ && is_itself && inside));
    for (int attempt = 1; !usable; ++attempt) {
      target.replace_filename(text(output_.stem().native(), attempt > 1 ? text('_', attempt) : "",
                                   '_', named.filename().native()));
      usable = taken_.count(target) == 0 && !is_input(target);
    }
    taken_.insert(target);
    transaction_.write(target, file.packed().empty() ? content : gzip(content));
    return target;
  }

  static bool holds(const fs::path& path, std::string_view content) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) && read_head(path, content.size() + 1) == content;
  }

  const Deck& deck_;
  fs::path output_, folder_;
  bool in_place_;
  std::vector<std::vector<Edit>> edits_;
  std::deque<std::string> spellings_;  // of the names in those edits
  std::vector<fs::path> targets_;
  std::set<fs::path> taken_;
  Transaction transaction_;
};

Written Deck::write(const SolverMesh& rest, const Points& points, const fs::path& output) const {
  Written written;
  if (prepare) {
    written.points = points;
    prepare(rest, written);
  }
  NodeRecords::Moved moved = nodes.move_to(files_, prepare ? written.points : points);
  written.points = std::move(moved.points);
  written.files = Placer(*this, located(output), std::move(moved.edits)).write();
  return written;
}

}  // namespace rbfmesh::formats
