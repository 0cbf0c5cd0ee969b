#include "Core/support/parallel.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/joining.h"
#include "Formats/vtu/vtk_cells.h"
#include "Formats/vtu/vtu.h"
#include "Formats/vtu/vtu_source.h"

namespace rbfmesh::formats {
namespace {

using Values = std::vector<double>;

/// Of the vertices, and of the empty cell.
constexpr int kLastCodeOfPoints = 2;
constexpr Index kMostItems = std::numeric_limits<Index>::max() / 4;

class VtuReader {
 public:
  explicit VtuReader(const fs::path& path) : source_(std::make_shared<VtuSource>(path)) {}

  SolverMesh read() {
    const XmlElement& root = source_->root;
    const XmlElement* grid = root.child("UnstructuredGrid");
    if (root.name != "VTKFile" || grid == nullptr)
      fail(root,
           "this is no unstructured grid. In ParaView, apply Merge Blocks or Append Datasets, and "
           "save that as .vtu.");
    has_old_edges_ = parse_real(root.attribute("version")).value_or(0) < 2.05;
    std::vector<Zone> zones;
    for (const XmlElement& element : grid->children) {
      if (element.name != "Piece") continue;
      zones.push_back({count(builder_.result.points())});
      read_piece(element);
    }
    builder_.result.source = source_;
    SolverMesh mesh = builder_.finish(source_->file, MeshBuilder::Lower::Either);
    find_copies(zones, mesh);
    return mesh;
  }

 private:
  [[noreturn]] void fail(const XmlElement& at, const std::string& cause) const {
    source_->file.fail(at.begin, cause);
  }

  Index size_of(const XmlElement& piece, const char* key, Index before) const {
    const std::int64_t size = parse_integer(trim(piece.attribute(key))).value_or(-1);
    if (size < 0 || size > kMostItems - before)
      fail(piece, text(key, " is missing or out of range."));
    return static_cast<Index>(size);
  }

  static const XmlElement* find_array(const XmlElement* section, std::string_view name) {
    for (std::size_t k = 0; section != nullptr && k < section->children.size(); ++k) {
      if (section->children[k].attribute("Name") == name) return &section->children[k];
    }
    return nullptr;
  }

  Values cell_array(const char* name, std::uint64_t least) const {
    const XmlElement* array = find_array(piece().element->child("Cells"), name);
    if (array == nullptr) fail(*piece().element, text("the piece has no array ", quote(name), '.'));
    return source_->arrays.read(*array, least).values;
  }

  const VtuPiece& piece() const { return source_->pieces.back(); }

  /// A whole number from `least` to `most`, from the cells' arrays.
  std::int64_t checked(double value, std::int64_t least, std::int64_t most) const {
    if (value >= static_cast<double>(least) && value <= static_cast<double>(most))
      return static_cast<std::int64_t>(value);
    fail(*piece().element, text("the arrays of its cells have ", value, " where a number from ",
                                least, " to ", most, " must be."));
  }

  void append_points(const Values& ids, std::int64_t begin, std::int64_t end,
                     std::vector<Index>& points) const {
    for (std::int64_t k = begin; k < end; ++k)
      points.push_back(piece().first_point +
                       static_cast<Index>(checked(ids[k], 0, piece().point_count - 1)));
  }

  /// The range of item `k`, given where each ends among `size` values.
  std::pair<std::int64_t, std::int64_t> range(const Values& ends, std::int64_t k,
                                              std::size_t size) const {
    const auto most = static_cast<std::int64_t>(size);
    const std::int64_t begin = k == 0 ? 0 : checked(ends[k - 1], 0, most);
    return {begin, checked(ends[k], begin, most)};
  }

  void read_piece(const XmlElement& element) {
    SolverMesh& result = builder_.result;
    const Index first = count(result.points()), size = size_of(element, "NumberOfPoints", first);
    const Index cells = size_of(element, "NumberOfCells", cells_);
    if (size == 0) return;
    const XmlElement* points = element.child("Points");
    points = points != nullptr ? points->child("DataArray") : nullptr;
    if (points == nullptr || trim(points->attribute("NumberOfComponents")) != "3")
      fail(element, "the piece has no Points with 3 components.");
    const DataArray array = source_->arrays.read(*points, 3 * static_cast<std::uint64_t>(size));
    source_->pieces.push_back(
        {&element, points, first, size, cells_, cells, array.begin, array.end});
    for (Index k = 0; k < size; ++k) {
      result.mesh.points.emplace_back(&array.values[3 * static_cast<std::size_t>(k)]);
      result.node_numbers.push_back(first + k);
    }
    const std::vector<std::optional<CellRef>> added =
        cells > 0 ? read_cells() : std::vector<std::optional<CellRef>>();
    cells_ += cells;
    for_each_member("PointData", kPatchArray, size,
                    [&](Group& group, Index k) { group.patch.points.push_back(first + k); });
    for_each_member("CellData", kRegionArray, cells, [&](Group& group, Index k) {
      if (const std::optional<CellRef>& cell = added[k]) group.cells.push_back(*cell);
    });
  }

  template <class Add>
  void for_each_member(const char* section, std::string_view prefix, Index size, const Add& add) {
    const XmlElement* data = piece().element->child(section);
    for (std::size_t k = 0; data != nullptr && k < data->children.size(); ++k) {
      const XmlElement& array = data->children[k];
      const std::string name = array.attribute("Name");
      if (!starts_with(name, prefix) || !contains(array.attribute("type"), "Int")) continue;
      const Values marks = source_->arrays.read(array, size).values;
      if (count(marks) != size) continue;
      Group& group = builder_.group(name.substr(prefix.size()));
      for (Index item = 0; item < size; ++item) {
        if (marks[item] != 0) add(group, item);
      }
    }
  }

  /// Empty unless the piece has that array of its cells.
  Values cell_data(std::string_view name, std::uint64_t components) const {
    const XmlElement* array =
        name.empty() ? nullptr : find_array(piece().element->child("CellData"), name);
    return array != nullptr ? source_->arrays.read(*array, components * piece().cell_count).values
                            : Values();
  }

  std::vector<std::optional<CellRef>> read_cells() {
    const Index cells = piece().cell_count;
    const Values ids = cell_array("connectivity", 0), ends = cell_array("offsets", cells),
                 codes = cell_array("types", cells);
    const XmlElement* data = piece().element->child("CellData");
    const Values ghosts = cell_data("vtkGhostType", 1),
                 degrees =
                     cell_data(data != nullptr ? data->attribute("HigherOrderDegrees") : "", 3);
    const std::vector<Lists> faces = std::count(codes.begin(), codes.end(), kVtkPolyhedron) > 0
                                         ? read_faces()
                                         : std::vector<Lists>();
    std::vector<std::optional<CellRef>> added(cells);
    std::vector<Index> nodes;
    for (Index cell = 0; cell < cells; ++cell) {
      if (cell % 65536 == 0) check_cancelled();
      const auto code = static_cast<int>(checked(codes[cell], 0, 255));
      if (code <= kLastCodeOfPoints || (!ghosts.empty() && std::fmod(ghosts[cell], 2) == 1))
        continue;
      const auto [begin, end] = range(ends, cell, ids.size());
      nodes.clear();
      append_points(ids, begin, end, nodes);
      if (code == kVtkPolyLine) {
        for (std::size_t k = 1; k < nodes.size(); ++k)
          builder_.add_cell(*standard_line(2), &nodes[k - 1], cells_ + cell);
      } else if (code == kVtkPolyhedron) {
        added[cell] = add_polyhedron(faces[cell], cell);
      } else {
        const double* orders = code > kVtkLagrangeCurve && !degrees.empty()
                                   ? &degrees[3 * static_cast<std::size_t>(cell)]
                                   : nullptr;
        added[cell] = builder_.add_cell(type_of(code, count(nodes), orders, cell), nodes.data(),
                                        cells_ + cell);
      }
    }
    return added;
  }

  const CellType& type_of(int code, int nodes, const double* orders, Index cell) {
    const auto [entry, is_new] = types_.try_emplace({code, nodes});
    std::optional<CellType>& type = entry->second;
    if (is_new) type = vtk_type(code, nodes, has_old_edges_);
    const auto differs = [&](double order) { return order > 0 && order != orders[0]; };
    if (type && (orders == nullptr ||
                 !(differs(orders[1]) || (type->dimension == 3 && differs(orders[2])))))
      return *type;
    fail(*piece().element,
         text("cell ", cells_ + cell, " is of VTK's type ", code, " with ", nodes, " nodes",
              type ? " and unequal orders" : "",
              ", which is not read here. Open the file in ParaView, and use the plugin."));
  }

  CellRef add_polyhedron(const Lists& faces, Index cell) {
    try {
      return builder_.add_unoriented_polyhedron(faces, cells_ + cell);
    } catch (const InvalidInput& error) {
      fail(*piece().element, text("cell ", cells_ + cell, ": ", error.what()));
    }
  }

  /// For each cell. VTK 9.4 changed how they are kept.
  std::vector<Lists> read_faces() const {
    const Index cells = piece().cell_count;
    std::vector<Lists> all(cells);
    const auto add = [&](Lists& faces, const Values& ids, std::int64_t begin, std::int64_t end) {
      append_points(ids, begin, end, faces.values);
      faces.offsets.push_back(count(faces.values));
    };
    if (find_array(piece().element->child("Cells"), "polyhedron_to_faces") != nullptr) {
      const Values ids = cell_array("face_connectivity", 0),
                   face_ends = cell_array("face_offsets", 0),
                   uses = cell_array("polyhedron_to_faces", 0),
                   ends = cell_array("polyhedron_offsets", cells);
      std::int64_t left = 2 * static_cast<std::int64_t>(ids.size());  // a face has two cells
      for (Index cell = 0; cell < cells; ++cell) {
        for (auto [use, last] = range(ends, cell, uses.size()); use < last; ++use) {
          const auto [begin, end] =
              range(face_ends, checked(uses[use], 0, count(face_ends) - 1), ids.size());
          if ((left -= end - begin) < 0) fail(*piece().element, "faces have more than two cells.");
          add(all[cell], ids, begin, end);
        }
      }
      return all;
    }
    const Values stream = cell_array("faces", 0), ends = cell_array("faceoffsets", cells);
    std::int64_t at = 0;
    for (Index cell = 0; cell < cells; ++cell) {
      if (ends[cell] < 0 || ends[cell] == static_cast<double>(at)) continue;
      const std::int64_t end =
          checked(ends[cell], at + 1, static_cast<std::int64_t>(stream.size()));
      for (++at; at < end;) {
        const std::int64_t size = checked(stream[at], 0, end - at - 1);
        add(all[cell], stream, at + 1, at + 1 + size);
        at += 1 + size;
      }
    }
    return all;
  }

  std::shared_ptr<VtuSource> source_;
  MeshBuilder builder_{"VTU"};
  bool has_old_edges_ = false;
  Index cells_ = 0;  // of the pieces before this
  std::map<std::pair<int, int>, std::optional<CellType>> types_;
};

}  // namespace

SolverMesh read_vtu(const fs::path& path) { return VtuReader(path).read(); }

}  // namespace rbfmesh::formats
