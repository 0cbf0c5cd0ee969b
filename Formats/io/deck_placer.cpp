#include "Formats/io/deck_placer.h"

#include "Formats/formats.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

/// Null if it is missing or damaged; or a link, whose includes are those of the deck it leads to.
std::shared_ptr<const Deck> deck_at(const fs::path& path) {
  if (!is_file(path) || is_link(path)) return nullptr;
  try {
    return std::dynamic_pointer_cast<const Deck>(read_mesh(path).source);
  } catch (const ReadError&) {
    return nullptr;
  }
}

bool holds(const fs::path& path, std::string_view content) {
  return is_file(path) && read_head(path, content.size() + 1) == content;
}

}  // namespace

DeckPlacer::DeckPlacer(const Deck& deck, const Output& output, std::vector<std::vector<Edit>> edits)
    : deck_(deck),
      output_(output),
      folder_(output.path.parent_path()),
      in_place_(output.path == deck.file(0).path() || output.path == resolved(deck.file(0).path())),
      others_(output.path, own_),
      has_nodes_(edits.size(), 0),
      edits_(std::move(edits)),
      targets_(edits_.size()) {
  for (const NodeRecord& record : deck.nodes.records) has_nodes_[record.file] = 1;
  const bool has_includes = edits_.size() > 1;
  const bool may_be_included = is_deck_name(output.path) && !in_place_ && is_file(output.path);
  const std::shared_ptr<const Deck> earlier =
      has_includes || may_be_included ? deck_at(output.path) : nullptr;
  if (earlier) own_ = earlier->paths();
  // Those that include a whole mesh mean to follow it.
  if (may_be_included && !earlier && !output.transaction.overwrites())
    includer_ = others_.reader_of(output.path);
}

std::vector<std::string> DeckPlacer::stage() {
  const fs::path& path = output_.path;
  if (!in_place_ && !is_link(path) && deck_.has_file(path))
    cannot_write(path, "the input includes that file. Choose another name.");
  if (includer_)
    cannot_write(path, text(name_of(*includer_), " includes it, and it is no whole mesh. ",
                            kOverwriteRemedy));
  taken_.insert(path);
  place_includes(0, folder_);
  write_edited(deck_.file(0), std::move(edits_[0]), is_gzip_name(path), path, output_.transaction);
  return warnings_;
}

/// Places the files that file `parent` includes, given that it goes to `parent_folder`.
void DeckPlacer::place_includes(Index parent, const fs::path& parent_folder) {
  for (const Deck::Link& link : deck_.links_from(parent)) {
    const fs::path name = include_path(link.statement.name), from_home = located(folder_ / name);
    const fs::path named = link.from_parent ? located(parent_folder / name) : from_home;
    fs::path& target = targets_[link.file];
    if (target.empty()) target = place(link.file, named);
    has_nodes_[parent] |= has_nodes_[link.file];
    const bool is_hidden =
        named != from_home && (is_there(from_home) || taken_.count(from_home) > 0);
    const bool leads_there =
        target == named || (!has_nodes_[link.file] && resolved(target) == resolved(named));
    if (!is_hidden && (leads_there || (in_place_ && target == deck_.file(link.file).path()))) {
      if (named != from_home) kept_free_.insert(from_home);
      continue;
    }
    edits_[parent].push_back(
        {link.statement.place.offset, link.statement.end,
         spellings_.emplace_back(link.statement.spell(target.lexically_relative(folder_).native(),
                                                      line_end_of(deck_.file(parent).content())))});
  }
}

/// `named` is where the statement leads if it stays as it is.
fs::path DeckPlacer::place(Index number, const fs::path& named) {
  const InputFile& file = deck_.file(number);
  const auto inside = [&](const fs::path& path) {
    return is_within(path, folder_) ? path : folder_ / path.filename();
  };
  const fs::path wanted = inside(in_place_ ? file.path() : named);
  place_includes(number, wanted.parent_path());
  const std::string content = spliced(file.content(), std::move(edits_[number]));
  const auto takes_as_it_is = [&](const fs::path& path) {
    const bool may_share = !has_nodes_[number] || own_.count(resolved(path)) > 0;
    return may_share && holds(path, content) && taken_.insert(path).second;
  };
  if (in_place_ && takes_as_it_is(file.path())) return file.path();
  fs::path target = wanted;
  for (int attempt = 0; !takes_as_it_is(target); ++attempt) {
    if (may_write(number, target, attempt > 0)) {
      taken_.insert(target);
      output_.transaction.write(target, file.packed().empty() ? content : gzip(content));
      break;
    }
    target.replace_filename(text(stem_of(output_.path), attempt > 0 ? text('_', attempt + 1) : "",
                                 '_', wanted.filename().native()));
  }
  return target;
}

bool DeckPlacer::may_write(Index number, const fs::path& target, bool is_renamed) {
  if (taken_.count(target) > 0 || kept_free_.count(target) > 0) return false;
  // A new file may hide one that another deck finds further along its search path.
  if (!is_there(target)) return is_renamed || !others_.reader_of(target);
  if (own_.count(target) == 0 || (deck_.has_file(target) && !in_place_)) return false;
  if (output_.transaction.overwrites()) return true;
  const std::optional<fs::path> reader = others_.reader_of(target);
  if (!reader && has_nodes_[number]) return true;
  warnings_.push_back(text(
      name_of(target), " stays as it is, since ",
      reader ? name_of(*reader) + " includes it too" : "it differs from the input's",
      ". The output includes a new file in its place. Set Overwrite (--overwrite) to replace it."));
  return false;
}

}  // namespace rbfmesh::formats
