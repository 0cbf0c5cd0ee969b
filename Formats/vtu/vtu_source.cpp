#include "Formats/vtu/vtu_source.h"

#include <deque>

#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

class Editor {
 public:
  explicit Editor(const VtuSource& source) : source_(source) {}

  std::vector<Edit> edits;

  /// Rounds them as the file will.
  void set_points(const VtuPiece& piece, Points& points) {
    const XmlElement& array = *piece.points;
    const bool is_single = array.attribute("type") == "Float32";
    std::vector<double> values;
    for (Index k = piece.first_point; k < piece.first_point + piece.point_count; ++k) {
      for (double& x : points[k]) values.push_back(x = is_single ? in_single_precision(x) : x);
    }
    const char* type = is_single ? "Float32" : "Float64";
    const std::string format = array.attribute("format");
    const ByteCoding& coding = source_.arrays.coding();
    const auto coded = [&](bool is_base64) {
      return coding.encode(to_bytes(values, type, coding.swapped), is_base64);
    };
    // Its range, and the keys within it, are left out: they are of the old points.
    std::string element = text("<DataArray type=\"", type, '"');
    if (array.attributes.count("Name") > 0)
      element += " Name=\"" + escape_xml(array.attribute("Name")) + '"';
    element += R"( NumberOfComponents="3" format=")" + escape_xml(format) + '"';
    if (format == "appended") {
      replace(piece.begin, piece.end, coded(source_.arrays.appends_base64()));
      growths_[offset_of(array)] = edits.back().text.size() - (piece.end - piece.begin);
      appended_points_[&array] = element;
      return;
    }
    element += ">\n";
    if (format != "ascii") element += coded(true) + '\n';
    for (std::size_t k = 0; format == "ascii" && k < values.size(); ++k) {
      append_real(values[k], element);
      element += k % 3 == 2 ? '\n' : ' ';
    }
    replace(array.begin, array.end, element + "</DataArray>");
  }

  /// After set_points(), for each element below this one.
  void mend_offsets(const XmlElement& element) {
    if (growths_.empty()) return;
    for (const XmlElement& child : element.children) mend_offsets(child);
    if (element.attribute("format") != "appended" || dropped_.count(&element) > 0) return;
    std::size_t offset = offset_of(element);
    for (auto growth = growths_.begin(); growth != growths_.lower_bound(offset_of(element));
         ++growth)
      offset += growth->second;
    if (const auto points = appended_points_.find(&element); points != appended_points_.end()) {
      replace(element.begin, element.end, text(points->second, " offset=\"", offset, "\"/>"));
    } else if (const auto [begin, end] = place_of_offset(element); offset != offset_of(element)) {
      replace(begin, end, text(offset));
    }
  }

  /// `section` is "PointData" or "CellData". An earlier job's arrays go.
  void set_results(const VtuPiece& piece, const char* section,
                   const std::vector<NamedArray>& results, Index size,
                   const std::function<std::int64_t(Index)>& place_of) {
    const XmlElement* data = piece.element->child(section);
    std::set<std::string> names;
    for (std::size_t k = 0; data != nullptr && k < data->children.size(); ++k) {
      const XmlElement& array = data->children[k];
      if (array.attribute(kProducerKey) != kProducer) {
        names.insert(array.attribute("Name"));
        continue;
      }
      dropped_.insert(&array);
      replace(array.begin,
              array.end + (source_.file.content().substr(array.end, 1) == "\n" ? 1 : 0), "");
    }
    std::string added;
    for (const NamedArray& array : results) {
      std::string name = array.name;
      while (names.count(name) > 0) name = text(kProducer, ' ', name);
      added += result_element(name, array, size, place_of, source_.arrays.coding()) + '\n';
    }
    if (added.empty()) return;
    if (data == nullptr) {
      replace(piece.element->tag_end, piece.element->tag_end,
              text("\n<", section, ">\n", added, "</", section, '>'));
    } else if (data->end == data->tag_end) {
      replace(data->end - 2, data->end, text(">\n", added, "</", section, '>'));
    } else {
      replace(data->closing, data->closing, added);
    }
  }

 private:
  /// Of the attribute's value, in a tag that is sound XML.
  std::pair<std::size_t, std::size_t> place_of_offset(const XmlElement& array) const {
    const std::string_view content = source_.file.content().substr(0, array.tag_end);
    for (std::size_t at = array.begin;;) {
      const std::size_t open = content.find_first_of("\"'", at);
      if (open == std::string_view::npos) return {};
      const std::size_t close = content.find(content[open], open + 1);
      const std::string_view key = trim(content.substr(at, content.rfind('=', open) - at));
      if (key.substr(key.find_last_of(" \t\r\n") + 1) == "offset") return {open + 1, close};
      at = close + 1;
    }
  }

  void replace(std::size_t begin, std::size_t end, std::string text) {
    edits.push_back({begin, end, texts_.emplace_back(std::move(text))});
  }

  const VtuSource& source_;
  std::deque<std::string> texts_;
  std::map<std::size_t, std::size_t> growths_;  // by offset; one that shrinks wraps round
  std::map<const XmlElement*, std::string> appended_points_;  // the start of each one's new tag
  std::set<const XmlElement*> dropped_;
};

}  // namespace

Written VtuSource::write(const SolverMesh& rest, const Points& points, const Output& output) const {
  Written written{points};
  Editor editor(*this);
  const WriteOptions& options = output.options;
  for (const VtuPiece& piece : pieces) {
    const auto first = points.begin() + piece.first_point;
    if (!std::equal(first, first + piece.point_count, rest.points().begin() + piece.first_point))
      editor.set_points(piece, written.points);
    if (options.point_arrays.empty() && options.cell_arrays.empty()) continue;
    editor.set_results(piece, "PointData", options.point_arrays, piece.point_count,
                       [&](Index point) { return point - piece.first_point; });
    editor.set_results(piece, "CellData", options.cell_arrays, piece.cell_count,
                       [&](Index cell) { return rest.cell_numbers[cell] - piece.first_cell; });
  }
  editor.mend_offsets(root);
  write_edited(file, std::move(editor.edits), is_gzip_name(output.path), output.path,
               output.transaction);
  return written;
}

}  // namespace rbfmesh::formats
