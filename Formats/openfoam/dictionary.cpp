#include "Formats/openfoam/dictionary.h"

#include <algorithm>
#include <cstdlib>

#include "Core/support/parallel.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

using Entry = Dictionary::Entry;

constexpr int kDeepest = 64;
/// What an entry or an include counts for against the expansion limit, beyond its text.
constexpr std::uint64_t kCostOfEntry = 64, kCostOfInclude = 4096;
/// The entries that matter here of OpenFOAM's own etc/caseDicts/meshQualityDict.
constexpr std::string_view kUsualQuality = "maxNonOrtho 65; maxInternalSkewness 4;";

/// Words, strings with their quotes, code in #{ #}, and single marks.
class Tokens {
 public:
  explicit Tokens(std::string_view content) : left_(content) {
    if (starts_with(left_, "\xEF\xBB\xBF")) left_.remove_prefix(3);
  }

  /// Empty at the end.
  std::string_view next() {
    for (left_ = trim(left_); starts_with(left_, "//") || starts_with(left_, "/*");
         left_ = trim(left_))
      take_through(left_[1] == '/' ? "\n" : "*/", 2);
    if (starts_with(left_, "#{")) return take_through("#}", 2);
    if (starts_with(left_, "${")) return take_through("}", 2);
    std::size_t size = 1;
    if (starts_with(left_, "\"")) {
      while (size < left_.size() && left_[size] != '"') size += left_[size] == '\\' ? 2 : 1;
      return take(size + 1);
    }
    const auto is_end = [&](std::size_t at) {
      return is_space(left_[at]) || contains(";{}()\"", left_.substr(at, 1)) ||
             left_.substr(at, 2) == "//" || left_.substr(at, 2) == "/*";
    };
    while (size < left_.size() && !is_end(0) && !is_end(size)) ++size;
    return take(size);
  }
  std::string_view peek() const { return Tokens(*this).next(); }

  /// One token, or all from an opening bracket to its partner.
  std::vector<std::string_view> group() {
    std::vector<std::string_view> tokens;
    for (int depth = 0; !tokens.emplace_back(next()).empty();) {
      if ((depth += nesting(tokens.back())) <= 0) break;
    }
    return tokens;
  }

  static int nesting(std::string_view token) {
    return int{token == "{" || token == "("} - int{token == "}" || token == ")"};
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view token = left_.substr(0, size);
    left_.remove_prefix(token.size());
    return token;
  }
  std::string_view take_through(std::string_view end, std::size_t from) {
    return take(std::min(left_.find(end, from), left_.size()) + end.size());
  }

  std::string_view left_;
};

class Parser {
 public:
  Parser(fs::path root, fs::path path) : root_(std::move(root)), path_(std::move(path)) {}

  Dictionary parse() {
    Dictionary top;
    scopes_ = {&top};
    read_file(path_);
    return top;
  }

 private:
  enum class Mode { Merge, Overwrite, Protect };
  /// Of an #if. Where that is not known, both branches are read and all their entries are unknown.
  struct Condition {
    std::optional<bool> holds;
    bool was_met = false;
  };

  void spend(std::uint64_t bytes) {
    if ((spent_ += bytes) <= expansion_limit(distinct_) && depth_ <= kDeepest) return;
    refuse(path_, text("its includes or macros form a cycle, or repeat it to more than ",
                       kExpansionLimit, '.'));
  }

  void read_file(const fs::path& path) {
    check_cancelled();
    const InputFile file(path);
    if (seen_.insert(resolved(path)).second) distinct_ += file.content().size();
    spend(file.content().size() + kCostOfInclude);
    const fs::path outer = std::exchange(folder_, path.parent_path());
    for (Tokens in(file.content()); !in.peek().empty();) read_entries(in);
    folder_ = outer;
  }

  /// Up to a closing brace or the end.
  void read_entries(Tokens& in) {
    ++depth_;
    spend(0);
    for (std::string_view key = in.next(); !key.empty() && key != "}"; key = in.next()) {
      if (key[0] == '#') {
        read_directive(key, in);
      } else if (key[0] == '$' && in.peek() != "{") {
        if (const std::optional<Entry> found = look_up(key); found && found->dictionary) {
          for (const auto& [name, entry] : found->dictionary->entries) add(name, entry, mode_);
        }
      } else if (key != ";") {
        add(std::string(unquote(key)), read_value(in), mode_);
      }
    }
    --depth_;
  }

  Entry read_value(Tokens& in) {
    if (in.peek() == "{") {
      in.next();
      const auto inner = std::make_shared<Dictionary>();
      scopes_.push_back(inner.get());
      read_entries(in);
      scopes_.pop_back();
      return {{}, inner};
    }
    Entry entry;
    for (int depth = 0; depth > 0 || in.peek() != "}";) {
      const std::string_view token = in.next();
      if (token.empty() || (depth <= 0 && token == ";")) break;
      depth += Tokens::nesting(token);
      append(token, entry);
    }
    return entry;
  }

  void append(std::string_view token, Entry& entry) {
    if (!starts_with(token, "$")) {
      entry.is_known &= !starts_with(token, "#");
      entry.words.emplace_back(unquote(token));
      return;
    }
    const Entry found = look_up(token).value_or(Entry{{}, nullptr, false});
    for (const std::string& word : found.words) spend(word.size() + kCostOfEntry);
    entry.words.insert(entry.words.end(), found.words.begin(), found.words.end());
    entry.dictionary = found.dictionary;
    entry.is_known &= found.is_known;
  }

  void add(const std::string& key, Entry entry, Mode mode) {
    for (const Condition& condition : conditions_) {
      if (condition.holds == false) return;
      entry.is_known &= condition.holds.has_value();
    }
    merge(*scopes_.back(), key, std::move(entry), mode);
  }

  void merge(Dictionary& into, const std::string& key, Entry entry, Mode mode) {
    spend(kCostOfEntry * (1 + entry.words.size()));
    const auto [place, is_new] = into.entries.try_emplace(key);
    if (!is_new && mode == Mode::Protect) return;
    if (mode == Mode::Merge && entry.dictionary && place->second.dictionary) {
      ++depth_;
      const auto both = std::make_shared<Dictionary>();
      for (const auto& part : {place->second.dictionary, entry.dictionary}) {
        for (const auto& [name, inner] : part->entries) merge(*both, name, inner, mode);
      }
      entry.dictionary = both;
      --depth_;
    }
    if (entry.dictionary) into.height = std::max(into.height, entry.dictionary->height + 1);
    if (into.height > kDeepest)
      refuse(path_, text("its dictionaries are more than ", kDeepest, " deep."));
    place->second = std::move(entry);
  }

  /// $a and ${a}; within dictionaries $a.b and $a/b; from the top $:a, $!a and $/a; from further
  /// out $..a and $../a; and from the environment, as in ${A:-default}.
  std::optional<Entry> look_up(std::string_view name) const {
    name.remove_prefix(1);
    if (starts_with(name, "{") && ends_with(name, "}")) name = name.substr(1, name.size() - 2);
    std::optional<Entry> otherwise;
    if (const std::size_t at = name.find(":-"); at != std::string_view::npos) {
      otherwise = Entry{{std::string(name.substr(at + 2))}};
      name = name.substr(0, at);
    }
    std::size_t scopes = scopes_.size();
    if (!name.empty() && contains(":!/", name.substr(0, 1))) {
      scopes = 1;
      name.remove_prefix(1);
    }
    for (; starts_with(name, ".") && scopes > 0;
         name.remove_prefix(starts_with(name, "./") ? 2 : 1))
      scopes -= starts_with(name, "..") ? 1 : 0;
    while (scopes-- > 0) {
      if (const Entry* found = find(*scopes_[scopes], name)) return *found;
    }
    if (name == "FOAM_CASE") return Entry{{root_.native()}};
    const char* value = std::getenv(std::string(name).c_str());
    return value != nullptr ? Entry{{value}} : otherwise;
  }

  static const Entry* find(const Dictionary& top, std::string_view name) {
    for (const Dictionary* in = &top; in != nullptr;) {
      const auto whole = in->entries.find(std::string(name));
      if (whole != in->entries.end()) return &whole->second;
      const std::size_t end = name.find_first_of("./");
      const auto first = in->entries.find(std::string(name.substr(0, end)));
      if (first == in->entries.end()) break;
      in = first->second.dictionary.get();
      name.remove_prefix(end + 1);
    }
    return nullptr;
  }

  fs::path expanded_path(std::string_view name) const {
    std::string path;
    for (const std::string_view tag : {"<case>", "<system>", "<constant>"}) {
      if (!starts_with(name, tag)) continue;
      path = tag == "<case>" ? root_ : root_ / tag.substr(1, tag.size() - 2);
      name.remove_prefix(tag.size());
    }
    while (!name.empty()) {
      std::size_t size = starts_with(name, "${") ? name.find('}') + 1 : 1;
      while (size == 0 || (name[0] == '$' && size < name.size() && name[size - 1] != '}' &&
                           (is_letter(name[size]) || is_digit(name[size]) || name[size] == '_')))
        ++size;
      const std::optional<Entry> value = name[0] == '$' ? look_up(name.substr(0, size)) : Entry();
      path += value && !value->words.empty() ? value->words[0] : name.substr(0, size);
      name.remove_prefix(size);
    }
    return folder_ / path;
  }

  void include(std::string_view directive, std::string_view name) {
    const std::optional<fs::path> path =
        directive == "#includeEtc" ? std::nullopt : packed_or_not(expanded_path(name));
    if (path) {
      read_file(*path);
    } else if (contains(name, "caseDicts/") && contains(name, "meshQualityDict")) {
      Tokens usual(kUsualQuality);
      read_entries(usual);
    } else if (directive == "#include") {
      scopes_.back()->lacks_include = true;
    }
  }

  std::optional<bool> read_condition(std::string_view directive, Tokens& in) {
    const auto operand = [&] {
      Entry entry;
      const bool is_code = starts_with(in.peek(), "#");
      for (const std::string_view token : in.group()) append(token, entry);
      if (is_code) in.group();
      return entry;
    };
    const Entry first = operand();
    if (directive == "#ifeq" || directive == "#ifEq") {
      const Entry second = operand();
      if (!first.is_known || !second.is_known) return std::nullopt;
      return first.words == second.words;
    }
    if (!first.is_known || first.words.size() != 1) return std::nullopt;
    return !contains(" FALSE OFF NO NONE 0 ", ' ' + upper(first.words[0]) + ' ');
  }

  void read_branch(std::string_view directive, Tokens& in) {
    if (starts_with(directive, "#if")) {
      ++depth_;
      spend(0);
      conditions_.push_back({read_condition(directive, in)});
    } else if (conditions_.empty()) {
      return;
    } else if (directive == "#endif") {
      --depth_;
      conditions_.pop_back();
    } else {
      const std::optional<bool> next = directive == "#elif" ? read_condition(directive, in) : true;
      Condition& last = conditions_.back();
      last.was_met |= last.holds == true;
      if (last.holds) last.holds = last.was_met ? false : next;
    }
  }

  static Mode mode_of(std::string_view word) {
    return word == "overwrite"                   ? Mode::Overwrite
           : word == "protect" || word == "warn" ? Mode::Protect
                                                 : Mode::Merge;
  }

  void read_directive(std::string_view directive, Tokens& in) {
    const bool is_active = std::none_of(conditions_.begin(), conditions_.end(),
                                        [](const Condition& c) { return c.holds == false; });
    if (starts_with(directive, "#if") || starts_with(directive, "#el") || directive == "#endif") {
      read_branch(directive, in);
    } else if (directive == "#default" || directive == "#overwrite" || directive == "#merge") {
      const std::string key(unquote(in.next()));
      add(key, read_value(in),
          directive == "#default" ? Mode::Protect : mode_of(directive.substr(1)));
    } else if (const std::vector<std::string_view> words = in.group(); !is_active) {
      return;
    } else if (directive == "#inputMode") {
      mode_ = mode_of(words[0]);
    } else if (directive == "#remove") {
      for (const std::string_view key : words)
        scopes_.back()->entries.erase(std::string(unquote(key)));
    } else if (directive == "#includeFunc") {
      if (in.peek() == "(") in.group();
    } else if (starts_with(directive, "#include") || directive == "#sinclude") {
      include(directive, unquote(words[0]));
    }
  }

  fs::path root_, path_, folder_;
  std::vector<Dictionary*> scopes_;
  std::vector<Condition> conditions_;
  Mode mode_ = Mode::Merge;
  std::set<fs::path> seen_;
  std::uint64_t distinct_ = 0, spent_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string Dictionary::word(const std::string& key) const {
  const auto found = entries.find(key);
  return found == entries.end() || !found->second.is_known || found->second.words.empty()
             ? ""
             : found->second.words[0];
}

std::optional<double> Dictionary::number(const std::string& key) const {
  return parse_real(word(key));
}

Dictionary read_dictionary(const fs::path& root, const fs::path& path) {
  const std::optional<fs::path> found = packed_or_not(path);
  return found ? Parser(root, *found).parse() : Dictionary();
}

std::optional<fs::path> packed_or_not(const fs::path& file) {
  for (const char* ending : {"", ".gz"}) {
    if (is_file(file.native() + ending)) return file.native() + ending;
  }
  return std::nullopt;
}

}  // namespace rbfmesh::formats
