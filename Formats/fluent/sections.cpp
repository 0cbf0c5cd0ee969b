#include "Formats/fluent/sections.h"

#include <charconv>

#include "Core/support/parallel.h"
#include "Formats/io/scanner.h"

namespace rbfmesh::formats {
namespace {

// A binary section's index is that of the text's plus 2000, or 3000 in double precision.
constexpr int kDimension = 2, kMachine = 4, kNodes = 10, kCells = 12, kFaces = 13, kShadows = 18,
              kZone = 39, kPlainZone = 45, kCellTree = 58, kFaceTree = 59;
constexpr int kSingle = 2, kDouble = 3;
constexpr std::int64_t kLittleEndianMachine = 60, kMixedFaces = 0, kPolygons = 5;
constexpr std::string_view kEndOfBinary = "End of Binary Section";

class SectionReader {
 public:
  explicit SectionReader(Deck& deck) : deck_(deck), in_(deck.file(0)) {}

  FluentSections read() {
    for (in_.skip_space(); !in_.at_end(); in_.skip_space()) {
      begin_ = in_.position();
      // Some writers put more brackets after a section than it opened.
      if (accept(')')) continue;
      if (!accept('(')) in_.expected("a section in brackets", in_.word());
      in_.skip_space();
      const std::string_view digits =
          in_.rest().substr(0, in_.rest().find_first_not_of("0123456789"));
      in_.bytes(digits.size());
      const std::int64_t index = parse_integer(digits).value_or(0);
      precision_ = index / 1000;
      read_section(index % 1000);
      precision_ == 0 ? skip_text() : skip_binary();
    }
    deck_.nodes.rewrite = [axes = found_.axes](const NodeEdit& node) {
      return rewrite_coordinates(node, axes);
    };
    return std::move(found_);
  }

 private:
  bool accept(char mark) {
    in_.skip_space();
    if (in_.peek() != mark) return false;
    in_.bytes(1);
    return true;
  }
  void expect(char mark) {
    if (!accept(mark)) in_.expected(text('\'', mark, '\'').c_str(), in_.word());
  }
  [[noreturn]] void fail_unended() const {
    in_.file().fail(begin_, "this section does not end. The file may be cut short.");
  }

  /// To the end of the section, which may hold Scheme's strings and characters.
  void skip_text() {
    const std::string_view rest = in_.rest();
    bool is_quoted = false;
    std::size_t at = 0;
    for (std::int64_t depth = 1; depth > 0; ++at) {
      if (at >= rest.size()) fail_unended();
      if (rest[at] == '\\' && (is_quoted || (at > 0 && rest[at - 1] == '#'))) {
        ++at;
      } else if (rest[at] == '"') {
        is_quoted = !is_quoted;
      } else if (!is_quoted) {
        depth += int{rest[at] == '('} - int{rest[at] == ')'};
      }
    }
    in_.bytes(at);
  }

  void skip_binary() {
    if (accept(')')) return;
    const std::size_t end = in_.rest().find(')', in_.rest().find(kEndOfBinary));
    if (end == std::string_view::npos) fail_unended();
    in_.bytes(end + 1);
  }

  std::int64_t hexadecimal(const char* what) {
    const std::string_view word = in_.word();
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value, 16);
    if (error != std::errc() || end != word.end() || value >> 31U != 0) in_.expected(what, word);
    return value;
  }

  Index number(const char* what) {
    if (precision_ == 0) return static_cast<Index>(hexadecimal(what));
    const auto value = in_.binary<std::int32_t>(swapped_);
    if (value < 0) in_.fail(text("expected ", what, ", but found ", value, '.'));
    return value;
  }

  /// At least five numbers, filled up with zeros.
  std::vector<std::int64_t> read_header() {
    if (precision_ != 0 && precision_ != kSingle && precision_ != kDouble)
      in_.fail("this kind of binary section is not read. Have Fluent write the file as text.");
    std::vector<std::int64_t> header;
    for (expect('('); !accept(')');) header.push_back(hexadecimal("a hexadecimal number"));
    header.resize(std::max<std::size_t>(header.size(), 5));
    return header;
  }

  /// Calls item() for the numbers from `first` to `last`, of at least `bytes` each.
  template <class Item>
  void read_body(std::int64_t first, std::int64_t last, std::size_t bytes, const char* items,
                 const Item& item) {
    const Index size = in_.checked_count(std::max<std::int64_t>(last - first + 1, 0), bytes, items);
    if (size == 0) return;
    expect('(');
    for (Index k = 0; k < size; ++k) {
      if (k % 65536 == 0) check_cancelled();
      item(first + k);
    }
    expect(')');
  }

  void read_section(std::int64_t kind) {
    if (kind == kNodes) read_nodes();
    if (kind == kFaces) read_faces();
    if (kind == kCells) {
      const std::vector<std::int64_t> header = read_header();
      if (header[0] != 0)
        found_.cell_zones.push_back({header[0], header[1], header[2], header[3], begin_});
    }
    if (kind == kShadows) read_shadows();
    if (kind == kCellTree || kind == kFaceTree)
      in_.fail(
          "the mesh has hanging nodes, from adaption or a hexcore mesher. Have Fluent convert "
          "those cells to polyhedra, and write the file again.");
    if (precision_ != 0) return;
    if (kind == kDimension) set_axes(in_.integer("the dimension"));
    if (Scanner ahead = in_; kind == kMachine && (ahead.skip_space(), ahead.peek() == '(')) {
      ahead.bytes(1);
      swapped_ = (parse_integer(ahead.word()) == kLittleEndianMachine) == is_big_endian();
    }
    if (kind == kZone || kind == kPlainZone) read_name();
  }

  void set_axes(std::int64_t axes) {
    if ((axes != 2 && axes != 3) || (!found_.node_numbers.empty() && axes != found_.axes))
      in_.fail(
          text("the dimension is ", axes, ", but must be 2 or 3, and the same for all nodes."));
    found_.axes = static_cast<int>(axes);
  }

  void read_nodes() {
    const std::vector<std::int64_t> header = read_header();
    if (header[4] != 0 || header[0] != 0) set_axes(header[4] != 0 ? header[4] : found_.axes);
    if (header[0] == 0) {
      found_.declared_nodes = header[2];
      return;
    }
    const int bytes = precision_ == 0 ? 0 : precision_ == kSingle ? 4 : 8;
    read_body(header[1], header[2], 4, "nodes", [&](std::int64_t node) {
      if (bytes == 0) in_.skip_space();
      deck_.nodes.records.push_back(read_coordinates(in_, found_.axes, bytes, swapped_));
      found_.node_numbers.push_back(node);
    });
  }

  void read_faces() {
    const std::vector<std::int64_t> header = read_header();
    if (header[0] == 0) {
      found_.declared_faces = header[2];
      return;
    }
    Lists& faces = found_.faces;
    found_.face_zones.push_back({header[0], header[1], header[2], header[3], begin_, faces.size()});
    const bool is_counted = header[4] == kMixedFaces || header[4] == kPolygons;
    read_body(header[1], header[2], 4, "faces", [&](std::int64_t) {
      const std::int64_t size = is_counted ? number("a face's number of nodes") : header[4];
      for (std::int64_t k = 0; k < size; ++k) faces.values.push_back(number("a node"));
      faces.offsets.push_back(static_cast<std::int64_t>(faces.values.size()));
      found_.sides.push_back({number("a cell"), number("a cell")});
    });
  }

  void read_shadows() {
    const std::vector<std::int64_t> header = read_header();
    FluentShadows& shadows =
        found_.shadows.emplace_back(FluentShadows{header[2], header[3], {}, begin_});
    read_body(header[0], header[1], 4, "periodic faces", [&](std::int64_t) {
      shadows.faces.push_back({number("a face"), number("a face")});
    });
  }

  /// Its id alone is decimal.
  void read_name() {
    const std::size_t start = in_.position();
    expect('(');
    FluentName& zone = found_.names[in_.integer("a zone's id")];
    zone.type = in_.word();
    zone.name = unquote(in_.word());
    in_.seek(start);
    skip_text();
    const std::string_view settings = in_.file().content().substr(start, in_.position() - start);
    zone.rotates |= contains(settings, "(mrf? . #t)") || contains(settings, "(mgrid? . #t)");
    in_.seek(start);
  }

  Deck& deck_;
  Scanner in_;
  FluentSections found_;
  std::size_t begin_ = 0;       // of the section at hand
  std::int64_t precision_ = 0;  // its thousands
  bool swapped_ = is_big_endian();
};

}  // namespace

FluentSections read_sections(Deck& deck) { return SectionReader(deck).read(); }

}  // namespace rbfmesh::formats
