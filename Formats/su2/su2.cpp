#include "Formats/su2/su2.h"

#include "Formats/io/deck.h"
#include "Formats/io/scanner.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/joining.h"
#include "Formats/mesh/periodic.h"

namespace rbfmesh::formats {
namespace {

/// The types are VTK's.
const CellType* su2_cell_type(std::int64_t code) {
  static const std::map<std::int64_t, CellType> types{{1, point_type()},
                                                      {3, line_type(2)},
                                                      {5, linear_type(Shape::Triangle)},
                                                      {9, linear_type(Shape::Quad)},
                                                      {10, linear_type(Shape::Tetrahedron)},
                                                      {12, linear_type(Shape::Hexahedron)},
                                                      {13, linear_type(Shape::Wedge)},
                                                      {14, linear_type(Shape::Pyramid)}};
  const auto entry = types.find(code);
  return entry == types.end() ? nullptr : &entry->second;
}

class Su2Reader {
 public:
  explicit Su2Reader(const fs::path& path)
      : deck_(std::make_shared<Deck>(path)), in_(deck_->file(0)) {}

  SolverMesh read() {
    // Lines that no keyword read here accounts for belong to those passed over, such as FFD boxes.
    bool passing_over = false;
    while (next_line()) {
      if (is_letter(in_.peek()) && contains(Scanner(in_).line(), "=")) {
        passing_over = !read_section(keyword());
      } else if (!passing_over) {
        in_.expected("a keyword such as NELEM=", in_.line());
      } else {
        in_.line();
      }
    }
    end_zone();
    if (zones_declared_ > count(zones_))
      in_.fail(text("the file ends after ", zones_.size(), " of ", zones_declared_, " zones."));
    return finish();
  }

 private:
  /// What is known of the zone at hand.
  struct ZoneState {
    Index first_point = 0;
    std::int64_t highest_node = -1;
    std::size_t highest_at = 0;
    std::int64_t markers_left = 0;
    bool has_points = false, has_cells = false;
    /// Of SEND_RECEIVE markers: (point, transform).
    std::vector<std::pair<Index, std::int64_t>> sent, received;
  };

  /// Moves to the next line with more than a comment.
  bool next_line() {
    for (in_.skip_space(); in_.peek() == '%'; in_.skip_space()) in_.line();
    return !in_.at_end();
  }

  /// Reads up to the equals sign.
  std::string keyword() {
    const std::string_view line = Scanner(in_).line();
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) in_.expected("a keyword such as MARKER_ELEMS=", line);
    in_.seek(in_.position() + equals + 1);
    return upper(trim(line.substr(0, equals)));
  }

  void require_more(const char* what) {
    if (!in_.line_has_more()) in_.expected(what, in_.rest().substr(0, 0));
  }
  std::int64_t integer(const char* what) {
    require_more(what);
    return in_.integer(what);
  }
  Index list_length(std::size_t bytes, const char* items) {
    const Index length = in_.checked_count(integer("a count"), bytes, items);
    in_.line();
    return length;
  }

  bool read_section(const std::string& name) {
    if (name == "NELEM") {
      read_cells();
    } else if (name == "NPOIN") {
      read_points();
    } else if (name == "MARKER_TAG") {
      read_marker();
    } else {
      if (name == "NDIME") read_dimension();
      if (name == "NZONE") zones_declared_ = integer("the number of zones");
      if (name == "NMARK") zone_.markers_left = in_.checked_count(integer("a count"), 8, "markers");
      if (name == "IZONE" && (zone_.has_points || zone_.has_cells)) end_zone();
      if ((name == "FFD_NBOX" || name == "FFD_SURFACE_POINTS") && integer("a count") > 0)
        has_ffd_boxes_ = true;
      in_.line();
      return name == "NDIME" || name == "NZONE" || name == "NMARK" || name == "IZONE";
    }
    return true;
  }

  void read_dimension() {
    const std::int64_t axes = integer("the dimension");
    if ((axes != 2 && axes != 3) || (axes_ != 0 && axes != axes_))
      in_.fail(text("NDIME is ", axes, ", but must be 2 or 3, and the same in every zone."));
    axes_ = static_cast<int>(axes);
  }

  Index node() {
    const std::int64_t number = integer("a point index");
    if (number < 0 || number > std::numeric_limits<Index>::max() / 2)
      in_.fail(text("the point index ", number, " is out of range."));
    if (number > zone_.highest_node) {
      zone_.highest_node = number;
      zone_.highest_at = in_.position();
    }
    return zone_.first_point + static_cast<Index>(number);
  }

  CellRef read_cell(int dimension, Index number) {
    next_line();
    const std::int64_t code = in_.integer("an element type");
    const CellType* type = su2_cell_type(code);
    if (!type && code > 10000)
      in_.fail(
          "high-order elements, as for SU2's DG solver, are not read. Give the Gmsh file that they "
          "came from.");
    if (!type || type->dimension != dimension)
      in_.fail(text(code, " is not the type of a ", dimension, "D element."));
    std::array<Index, 8> nodes{};
    for (int k = 0; k < type->listed; ++k) nodes[k] = node();
    in_.line();
    return builder_.add_cell(*type, nodes.data(), number);
  }

  void begin_list(bool& seen, const char* name) {
    if (axes_ == 0) in_.fail(text("NDIME= must come before ", name, "=."));
    if (std::exchange(seen, true)) in_.fail(text("the zone has a second ", name, "=."));
  }

  void read_cells() {
    begin_list(zone_.has_cells, "NELEM");
    const Index cells = list_length(8, "elements");
    builder_.reserve(axes_, cells, 4 * axes_ - 4);
    Group* zone = zones_declared_ > 1 ? &builder_.group(text("zone ", zones_.size() + 1)) : nullptr;
    for (Index k = 0; k < cells; ++k) {
      const CellRef cell = read_cell(axes_, k);
      if (zone) zone->cells.push_back(cell);
    }
  }

  void read_points() {
    begin_list(zone_.has_points, "NPOIN");
    const Index points = list_length(4, "points");
    if (zones_.empty()) deck_->nodes.records.reserve(points);
    for (Index k = 0; k < points; ++k) {
      next_line();
      NodeRecord record{Vec3::Zero(), in_.position()};
      for (int axis = 0; axis < axes_; ++axis) {
        require_more("a coordinate");
        record.local[axis] = in_.real("a coordinate");
      }
      in_.line();
      deck_->nodes.records.push_back(record);
      builder_.result.node_numbers.push_back(k);
    }
  }

  void read_marker() {
    const std::string_view line = in_.line(), name = unquote(line.substr(0, line.find('%')));
    if (name.empty()) in_.expected("the marker's name", name);
    --zone_.markers_left;
    next_line();
    if (keyword() != "MARKER_ELEMS") in_.fail("MARKER_ELEMS= must follow MARKER_TAG=.");
    const Index cells = list_length(4, "boundary elements");
    if (upper(name) == "SEND_RECEIVE") return read_halo(cells);
    Group& group = builder_.group(name);
    for (Index k = 0; k < cells; ++k) group.cells.push_back(read_cell(axes_ - 1, k));
  }

  void read_halo(Index points) {
    next_line();
    if (keyword() != "SEND_TO") in_.fail("SEND_TO= must follow in a SEND_RECEIVE marker.");
    auto& list = integer("a rank") > 0 ? zone_.sent : zone_.received;
    for (Index k = 0; k < points; ++k) {
      in_.line();
      next_line();
      in_.integer("an element type");
      const Index point = node();
      list.emplace_back(point, integer("the index of a transform"));
    }
    in_.line();
  }

  void end_zone() {
    const Index points = count(deck_->nodes.records) - zone_.first_point;
    if (!zone_.has_cells || !zone_.has_points)
      in_.fail(text("there is no ", zone_.has_cells ? "NPOIN=" : "NELEM=", " before this line."));
    if (zone_.markers_left > 0) in_.fail(text(zone_.markers_left, " of the markers are missing."));
    if (zone_.highest_node >= points) {
      in_.file().fail(zone_.highest_at, text("an element uses point ", zone_.highest_node,
                                             ", but the points go from 0 to ", points - 1, '.'));
    }
    std::map<std::int64_t, PointPairs> halos;
    for (std::size_t k = 0; zone_.sent.size() == zone_.received.size() && k < zone_.sent.size();
         ++k)
      halos[zone_.sent[k].second].emplace_back(zone_.sent[k].first, zone_.received[k].first);
    for (auto& [transform, pairs] : halos)
      builder_.result.periodic.emplace_back().points = std::move(pairs);
    zones_.push_back({zone_.first_point});
    zone_ = {};
    zone_.first_point = count(deck_->nodes.records);
  }

  SolverMesh finish() {
    const int axes = axes_;
    deck_->nodes.rewrite = [axes](const NodeEdit& node) { return rewrite_words(node, axes); };
    if (axes == 2)
      deck_->prepare = [](const SolverMesh&, Written& wanted) { flatten(wanted.points); };
    if (has_ffd_boxes_)
      deck_->dependents.push_back(
          {"The FFD boxes are kept, but they describe the old shape. Have SU2_DEF compute them "
           "again before you deform with those boxes."});
    builder_.result.mesh.points = deck_->nodes.positions();
    builder_.result.source = deck_;
    SolverMesh mesh = builder_.finish(in_.file(), MeshBuilder::Lower::BoundaryMarkers);
    for (PeriodicPair& pair : mesh.periodic)
      pair.transform = fit_transform(mesh.points(), pair.points);
    find_copies(zones_, mesh);
    return mesh;
  }

  std::shared_ptr<Deck> deck_;
  Scanner in_;
  MeshBuilder builder_{"SU2"};
  int axes_ = 0;
  std::int64_t zones_declared_ = 0;
  bool has_ffd_boxes_ = false;
  std::vector<Zone> zones_;
  ZoneState zone_;
};

}  // namespace

SolverMesh read_su2(const fs::path& path) { return Su2Reader(path).read(); }

}  // namespace rbfmesh::formats
