#include "Formats/io/other_decks.h"

#include "Core/support/parallel.h"
#include "Formats/formats.h"
#include "Formats/io/input_file.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

bool is_in_name(char c) { return is_letter(c) || is_digit(c) || contains("_-.", {&c, 1}); }

/// Whether `name` starts `text`. It may run over lines, and have backslashes for slashes.
bool starts_with_name(std::string_view text, std::string_view name) {
  std::size_t at = 0;
  for (const char wanted : name) {
    while (at < text.size() && text[at] != wanted && (is_space(text[at]) || text[at] == '+')) ++at;
    if (at == text.size() || (text[at] == '\\' ? '/' : text[at]) != wanted) return false;
    ++at;
  }
  return at == text.size() || !is_in_name(text[at]);
}

bool has_name(std::string_view text, std::string_view name) {
  for (std::size_t at = text.find(name[0]); at != std::string_view::npos;
       at = text.find(name[0], at + 1)) {
    if ((at == 0 || !is_in_name(text[at - 1])) && starts_with_name(text.substr(at), name))
      return true;
  }
  return false;
}

}  // namespace

OtherDecks::OtherDecks(const fs::path& output, const std::set<fs::path>& own)
    : output_(output), folder_(output.parent_path()), own_(own) {}

bool OtherDecks::names(const fs::path& deck, const fs::path& path) const {
  check_cancelled();
  if (read_head(deck, 4096).find('\0') != std::string::npos) return false;
  const fs::path home = deck.parent_path();
  // A bare name means the file beside the deck, or else may be found through a search path.
  const bool by_bare_name =
      is_within(home, folder_) && !(is_there(path) && is_there(home / path.filename()));
  try {
    const InputFile file(deck);
    return has_name(file.content(),
                    (by_bare_name ? path.filename() : path.lexically_relative(home)).native());
  } catch (const ReadError&) {
    return false;
  }
}

std::optional<fs::path> OtherDecks::reader_of(const fs::path& path) const {
  std::set<fs::path> seen{path};
  return reader_of(path, seen);
}

std::optional<fs::path> OtherDecks::reader_of(const fs::path& path,
                                              std::set<fs::path>& seen) const {
  std::set<fs::path> folders{folder_, path.parent_path()};
  for (const fs::path& above : std::set(folders)) {
    for (const std::string& name : names_in(above)) {
      if (is_folder(above / name)) folders.insert(above / name);
    }
  }
  if (is_there(path)) folders.insert(folder_.parent_path());
  const std::string endings = text(' ', ending_of(output_), ' ', ending_of(path), " .INC .DAT ");
  for (const fs::path& folder : folders) {
    for (const std::string& name : names_in(folder)) {
      const fs::path deck = folder / name;
      if (!(has_ending(endings, deck) || is_deck_name(deck)) || deck == output_ ||
          seen.count(deck) > 0 || !is_file(deck))
        continue;
      // A link to one of the output's files follows it by design.
      const bool is_own = own_.count(resolved(deck)) > 0;
      if ((is_own && is_link(deck)) || !names(deck, path)) continue;
      if (!is_own) return deck;
      seen.insert(deck);
      if (std::optional<fs::path> reader = reader_of(deck, seen)) return reader;
    }
  }
  return std::nullopt;
}

}  // namespace rbfmesh::formats
