#include "Formats/openfoam/foam_file.h"

#include <limits>

namespace rbfmesh::formats {

std::string_view FoamDictionary::operator[](std::string_view key) const {
  const auto entry = entries.find(key);
  return entry == entries.end() ? std::string_view() : unquote(entry->second);
}

FoamFile::FoamFile(const InputFile& file) : in_(file) { read_header(); }

FoamFile::FoamFile(const InputFile& file, const std::vector<FoamBlock>& blocks, Index block)
    : FoamFile(file) {
  if (block >= count(blocks)) fail(text("the collated file has no block ", block, '.'));
  // The first block's header stands for those that have none.
  for (const Index k : {0, block}) {
    in_.seek(blocks[k].begin);
    if (skip(); starts_with(in_.rest(), "FoamFile")) read_header();
  }
  end_ = blocks[block].begin + blocks[block].size;
}

void FoamFile::read_header() {
  if (const std::string_view first = token(); first != "FoamFile")
    in_.expected("the header FoamFile", first);
  expect('{');
  const FoamDictionary header = dictionary();
  expect('}');
  const bool describes_blocks = !header["data.format"].empty();
  class_ = header[describes_blocks ? "data.class" : "class"];
  binary_ = upper(header[describes_blocks ? "data.format" : "format"]) == "BINARY";
  const std::string_view arch = header["arch"];
  swapped_ |= contains(arch, is_big_endian() ? "LSB" : "MSB");
  if (contains(arch, "label=64")) label_bytes_ = 8;
  if (contains(arch, "scalar=32")) scalar_bytes_ = 4;
  if (binary_ && contains(arch, "scalar=128"))
    fail("numbers of 128 bits are not supported. Have foamFormatConvert write ASCII.");
}

std::vector<FoamBlock> FoamFile::blocks() {
  std::vector<FoamBlock> all;
  for (skip(); !in_.at_end(); skip()) {
    FoamBlock& block = all.emplace_back(FoamBlock{in_.position(), 0, 0, 0});
    const std::int64_t size = in_.integer("the size of a processor's block");
    if (size < 0) fail("the size of a processor's block is negative.");
    block.begin = block.length_end = in_.position();
    if (skip(); size == 0 && in_.peek() != '(') continue;
    expect('(');
    block.begin = in_.position();
    in_.bytes(block.size = size);
    expect(')');
  }
  return all;
}

void FoamFile::skip() {
  for (in_.skip_space(); in_.peek() == '/'; in_.skip_space()) {
    if (starts_with(in_.rest(), "//")) {
      in_.line();
    } else if (starts_with(in_.rest(), "/*")) {
      const std::size_t end = in_.rest().find("*/", 2);
      if (end == std::string_view::npos) fail("this comment does not end.");
      in_.bytes(end + 2);
    } else {
      return;
    }
  }
}

bool FoamFile::accept(char mark) {
  skip();
  if (in_.peek() != mark) return false;
  in_.seek(in_.position() + 1);
  return true;
}

void FoamFile::expect(char mark) {
  if (!accept(mark)) in_.expected(text('\'', mark, '\'').c_str(), in_.word());
}

/// A word, a string or one mark; empty at the end of the file.
std::string_view FoamFile::token() {
  skip();
  const std::string_view rest = in_.rest();
  std::size_t size = rest.find_first_of(" \t\r\n;{}()");
  if (in_.peek() == '"') {
    size = rest.find('"', 1);
    if (size++ == std::string_view::npos) fail("this string does not end.");
  }
  size = std::min(std::max<std::size_t>(size, 1), rest.size());
  return {in_.bytes(size), size};
}

FoamDictionary FoamFile::dictionary() {
  FoamDictionary found{{}, in_.position()};
  for (skip(); !in_.at_end() && in_.peek() != '}'; skip()) {
    const std::string_view key = token();
    if (key == ";") continue;
    if (key[0] == '#') {
      in_.line();
      continue;
    }
    skip();
    const std::string_view rest = in_.rest();
    const bool braced = in_.peek() == '{';
    std::size_t size = 0;
    for (int depth = 0;;) {
      const std::string_view next = token();
      if (next.empty()) fail(text("the file ends within the entry ", quote(key), '.'));
      depth += static_cast<int>(next == "{") - static_cast<int>(next == "}");
      if (depth < 0) fail(text("the entry ", quote(key), " lacks its semicolon."));
      if (depth == 0 && next == (braced ? "}" : ";")) break;
      size = next.end() - rest.begin();
    }
    found.entries[key] = rest.substr(0, size);
  }
  return found;
}

template <class Item>
void FoamFile::list(std::size_t bytes, const char* items, bool binary, const Item& item) {
  skip();
  if (!binary && accept('(')) {
    while (!accept(')')) item();
  } else {
    const Index length = in_.checked_count(in_.integer("the length of a list"), bytes, items);
    if (length == 0 && binary && (skip(), in_.peek() != '(')) return;
    expect('(');
    for (Index k = 0; k < length; ++k) item();
    expect(')');
  }
  if (in_.position() > end_) fail("the list runs past the end of its processor's block.");
}

std::vector<std::pair<std::string_view, FoamDictionary>> FoamFile::named_dictionaries() {
  std::vector<std::pair<std::string_view, FoamDictionary>> all;
  list(3, "patches", false, [&] {
    const std::string_view name = unquote(token());
    expect('{');
    all.emplace_back(name, dictionary());
    expect('}');
  });
  return all;
}

void FoamFile::append_labels(const char* what, Index limit, Index most,
                             std::vector<Index>& values) {
  const auto checked = [&](std::int64_t value) {
    if (value < least_label_ || value >= limit)
      fail(text(value, " is out of range for ", what, ", which must be below ", limit, '.'));
    return static_cast<Index>(value);
  };
  const std::size_t first = values.size();
  list(binary_ ? label_bytes_ : 2, "labels", binary_, [&] {
    if (!binary_) skip();
    values.push_back(checked(!binary_            ? in_.integer(what)
                             : label_bytes_ == 4 ? in_.binary<std::int32_t>(swapped_)
                                                 : in_.binary<std::int64_t>(swapped_)));
  });
  if (values.size() - first > static_cast<std::size_t>(most))
    fail(text("the list has ", values.size() - first, " values, where ", most, " is the most."));
}

std::vector<Index> FoamFile::labels(const char* what, Index limit, Index most) {
  std::vector<Index> values;
  skip();
  Scanner ahead = in_;
  const std::optional<std::int64_t> length = parse_integer(ahead.word());
  if (ahead.skip_space(); length && ahead.peek() == '{' && !binary_) {
    // N{value} stands for N equal values.
    ahead.bytes(1);
    const std::int64_t value = ahead.integer(what);
    if (*length < 0 || *length > most || value < 0 || value >= limit)
      fail(text("a list of ", *length, " times ", value, " does not fit the mesh."));
    values.assign(*length, static_cast<Index>(value));
    return values;
  }
  if (length) values.reserve(in_.checked_count(*length, 2, "labels"));
  append_labels(what, limit, most, values);
  return values;
}

std::vector<std::pair<std::string_view, std::vector<Index>>> FoamFile::cell_zones(Index cells) {
  std::vector<std::pair<std::string_view, std::vector<Index>>> zones;
  list(3, "zones", false, [&] {
    std::vector<Index>& members = zones.emplace_back(unquote(token()), std::vector<Index>()).second;
    expect('{');
    for (std::string_view word = token(); word != "}"; word = token()) {
      if (word.empty()) fail("the file ends within a zone.");
      if (word != "cellLabels") continue;
      if (skip(); starts_with(in_.rest(), "List<")) token();
      append_labels("a cell", cells, cells, members);
    }
  });
  return zones;
}

std::vector<Index> FoamFile::neighbours(Index faces) {
  // Old versions list a neighbour of -1 for each boundary face.
  least_label_ = kNone;
  std::vector<Index> cells = labels("a cell", faces, faces);
  least_label_ = 0;
  while (!cells.empty() && cells.back() == kNone) cells.pop_back();
  if (std::count(cells.begin(), cells.end(), kNone) > 0)
    fail("an internal face has the neighbour -1.");
  return cells;
}

Lists FoamFile::faces(Index points) {
  constexpr Index kAny = std::numeric_limits<Index>::max();
  const auto most = static_cast<Index>(std::min<std::size_t>(in_.rest().size(), kAny));
  Lists faces;
  if (class_ == "faceCompactList") {
    const std::vector<Index> offsets = labels("an offset", kAny, most);
    faces.values = labels("a point", points, most);
    if (!offsets.empty()) faces.offsets.assign(offsets.begin(), offsets.end());
    if (faces.offsets[0] != 0 || faces.offsets.back() != count(faces.values))
      fail("the offsets of the faces do not fit the list of their points.");
  } else {
    list(8, "faces", false, [&] {
      append_labels("a point", points, most, faces.values);
      faces.offsets.push_back(static_cast<std::int64_t>(faces.values.size()));
    });
  }
  for (Index face = 0; face < faces.size(); ++face) {
    if (faces.offsets[face + 1] - faces.offsets[face] < 3)
      fail(text("face ", face, " has fewer than three points."));
  }
  return faces;
}

void FoamFile::points(Index file, std::vector<NodeRecord>& records) {
  list(binary_ ? 3 * scalar_bytes_ : 7, "points", binary_, [&] {
    if (!binary_) expect('(');
    NodeRecord record = read_coordinates(in_, 3, binary_ ? scalar_bytes_ : 0, swapped_);
    record.file = file;
    if (!binary_) expect(')');
    records.push_back(record);
  });
}

}  // namespace rbfmesh::formats
