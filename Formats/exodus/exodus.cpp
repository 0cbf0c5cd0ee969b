#include "Formats/exodus/exodus.h"

#include "Core/support/parallel.h"
#include "Formats/exodus/netcdf_file.h"
#include "Formats/io/edits.h"
#include "Formats/io/library_file.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"

namespace rbfmesh::formats {
namespace {

constexpr std::array kAxes{"coordx", "coordy", "coordz"};

bool is_wanted(std::string_view name) {
  for (const char* start :
       {"coord", "connect", "node_num_map", "elem_num_map", "eb_", "ns_", "ss_", "node_ns",
        "elem_ss", "side_ss", "ebepecnt", "facconn", "fbconn", "fbepecnt"}) {
    if (starts_with(name, start)) return true;
  }
  return false;
}

std::string_view up_to_null(std::string_view text) { return trim(text.substr(0, text.find('\0'))); }

const CellType* exodus_cell_type(const std::string& name, std::int64_t nodes) {
  const auto is = [&](const char* start) { return starts_with(name, start); };
  const auto shaped = [&](Shape shape) { return standard_type(shape, nodes, NodeOrder::Exodus); };
  if (is("HEX")) return shaped(Shape::Hexahedron);
  if (is("TET")) return shaped(Shape::Tetrahedron);
  if (is("WEDGE")) return shaped(Shape::Wedge);
  if (is("PYR")) return shaped(Shape::Pyramid);
  if (is("TRI") || (is("SHELL") && (nodes == 3 || nodes == 6))) return shaped(Shape::Triangle);
  if (is("QUAD") || (is("SHELL") && nodes > 2)) return shaped(Shape::Quad);
  const bool is_line =
      is("BAR") || is("BEAM") || is("TRUSS") || is("EDGE") || is("ROD") || is("SHELL");
  return is_line || nodes == 1 ? standard_line(nodes) : nullptr;
}

class ExodusReader {
 public:
  explicit ExodusReader(const fs::path& path)
      : path_(path),
        file_(std::make_shared<LibraryFile>(path)),
        root_(
            file_->read([&](std::uint64_t bytes) { return load_netcdf(path, bytes, is_wanted); })) {
  }

  SolverMesh read() {
    read_points();
    for (int block = 1; root_[text("fbconn", block)].exists(); ++block) {
      for_each_run(root_[text("fbconn", block)], root_[text("fbepecnt", block)].integers,
                   point_count(), [&](const std::vector<Index>& loop) { faces_.push_back(loop); });
    }
    for (int block = 1; block <= set_count("num_el_blk"); ++block) read_block(block);
    for (int set = 1; set <= set_count("num_node_sets"); ++set) {
      Group& to = group("ns", "nodelist_", set);
      const ArrayNode& nodes = root_[text("node_ns", set)];
      for (const std::int64_t node : nodes.integers)
        to.patch.points.push_back(index(nodes, node, point_count()));
    }
    for (int set = 1; set <= set_count("num_side_sets"); ++set) read_side_set(set);
    builder_.result.source = file_;
    return builder_.finish(path_, MeshBuilder::Lower::Elements);
  }

 private:
  struct Placed {
    CellRef cell;
    bool is_shell;
  };

  std::int64_t dimension(const std::string& name) const {
    const std::vector<std::int64_t>& values = root_[name].integers;
    return values.empty() ? 0 : values[0];
  }
  /// Each set that is not empty has a variable, which bounds the count.
  std::int64_t set_count(const char* name) const {
    return std::min<std::int64_t>(
        dimension(name), count(root_.children) + count(root_["eb_prop1"].integers) +
                             count(root_["ns_prop1"].integers) + count(root_["ss_prop1"].integers));
  }
  Index point_count() const { return count(builder_.result.points()); }

  /// A number that counts from 1, as an index.
  Index index(const ArrayNode& array, std::int64_t number, Index size) const {
    if (number >= 1 && number <= size) return static_cast<Index>(number - 1);
    refuse(path_, text("the array ", quote(array.name), " has the number ", number,
                       ", which is not between 1 and ", size, '.'));
  }

  void read_points() {
    const std::int64_t axes = dimension("num_dim"), points = dimension("num_nodes");
    if (axes != 2 && axes != 3)
      refuse(path_, "this is no Exodus file of a 2D or 3D mesh: see its num_dim.");
    const bool together = root_["coord"].exists();
    bool single = false;
    for (int axis = 0; axis < axes; ++axis) {
      const ArrayNode& array = root_[together ? "coord" : kAxes[axis]];
      if (array.reals.size() % (together ? axes : 1) != 0 ||
          count(array.reals) / (together ? axes : 1) != points)
        refuse(path_, text("the coordinates are missing, or are not those of ", points, " nodes."));
      builder_.result.mesh.points.resize(points, Vec3::Zero());
      for (Index p = 0; p < points; ++p)
        builder_.result.mesh.points[p][axis] = array.reals[(together ? axis * points : 0) + p];
      single = single || array.single;
    }
    const std::vector<std::int64_t>& numbers = root_["node_num_map"].integers;
    for (Index p = 0; p < points; ++p)
      builder_.result.node_numbers.push_back(count(numbers) == points ? numbers[p] : p + 1);
    file_->axes = static_cast<int>(axes);
    // One word size holds for all the reals of a file, so the coordinates cannot be widened.
    if (single) {
      file_->round = [](Points& moved) {
        for (Vec3& point : moved) point = point.unaryExpr(&in_single_precision);
      };
    }
    file_->store = [together, axes](const fs::path& copy, const Points&, const Points& moved) {
      std::vector<ArrayNode> arrays(together ? 1 : axes);
      for (int axis = 0; axis < axes; ++axis) {
        ArrayNode& array = arrays[together ? 0 : axis];
        array.name = together ? "coord" : kAxes[axis];
        reserve_more(array.reals, moved.size());
        for (const Vec3& point : moved) array.reals.push_back(point[axis]);
      }
      store_netcdf(copy, arrays);
    };
  }

  /// `kind` is "eb", "ns" or "ss".
  Group& group(const char* kind, const char* prefix, int place) {
    const ArrayNode& names = root_[text(kind, "_names")];
    const std::vector<std::int64_t>& ids = root_[text(kind, "_prop1")].integers;
    const std::int64_t id = place <= count(ids) ? ids[place - 1] : place;
    std::string name;
    if (names.shape.size() == 2 && place <= names.shape[0] && !names.text.empty())
      name = up_to_null(
          std::string_view(names.text).substr((place - 1) * names.shape[1], names.shape[1]));
    Group& found = builder_.group(name.empty() ? text(prefix, id) : name);
    found.patch.number = id;
    return found;
  }

  /// Calls visit(indices) for consecutive runs of an array's numbers, of the given lengths.
  template <class Visit>
  void for_each_run(const ArrayNode& array, const std::vector<std::int64_t>& lengths, Index size,
                    const Visit& visit) const {
    std::vector<Index> run;
    auto next = array.integers.begin();
    for (const std::int64_t length : lengths) {
      if (length < 1 || length > array.integers.end() - next)
        refuse(path_,
               text("the array ", quote(array.name), " does not fit the counts that go with it."));
      run.resize(length);
      for (Index& value : run) value = index(array, *next++, size);
      visit(run);
    }
  }

  void read_block(int block) {
    const ArrayNode& faces = root_[text("facconn", block)];
    const ArrayNode& array = faces.exists() ? faces : root_[text("connect", block)];
    if (!array.exists()) return;
    Group& to = group("eb", "block_", block);
    const std::string name = upper(up_to_null(array["elem_type"].text));
    const std::vector<std::int64_t>& numbers = root_["elem_num_map"].integers;
    const auto add = [&](const auto& make) {
      if (elements_.size() % 65536 == 0) check_cancelled();
      to.cells.push_back(make(elements_.size() < numbers.size() ? numbers[elements_.size()]
                                                                : count(elements_) + 1));
      elements_.push_back({to.cells.back(), to.cells.back().dimension == 2 &&
                                                (contains(name, "SHELL") ||
                                                 (file_->axes == 3 && starts_with(name, "TRI")))});
    };
    const std::vector<std::int64_t>& lengths = root_[text("ebepecnt", block)].integers;
    if (faces.exists()) {
      for_each_run(array, lengths, faces_.size(), [&](const std::vector<Index>& own) {
        add([&](std::int64_t number) { return add_polyhedron(own, number); });
      });
    } else if (name == "NSIDED") {
      for_each_run(array, lengths, point_count(), [&](const std::vector<Index>& loop) {
        if (loop.size() < 3)
          refuse(path_, text("a polygon in ", quote(array.name), " has fewer than three nodes."));
        add([&](std::int64_t number) {
          return builder_.add_cell(linear_type(Shape::Polygon, count(loop)), loop.data(), number);
        });
      });
    } else {
      const std::int64_t nodes = array.shape.size() == 2 ? array.shape[1] : 0;
      const CellType* type = exodus_cell_type(name, nodes);
      if (!type) {
        refuse(path_,
               text("the elements of ", quote(to.patch.name), ", of type ", quote(name), " with ",
                    nodes,
                    " nodes, are not supported. Open the file in ParaView, and use the plugin."));
      }
      builder_.reserve(type->dimension, static_cast<Index>(array.shape[0]), type->listed);
      for_each_run(
          array, std::vector(array.shape[0], nodes), point_count(),
          [&](const std::vector<Index>& own) {
            add([&](std::int64_t number) { return builder_.add_cell(*type, own.data(), number); });
          });
    }
  }

  CellRef add_polyhedron(const std::vector<Index>& faces, std::int64_t number) {
    Lists loops;
    for (const Index face : faces) loops.push_back(faces_[face]);
    try {
      return builder_.add_unoriented_polyhedron(loops, number);
    } catch (const InvalidInput& fault) {
      refuse(path_, text("element ", number, " is broken. ", fault.what()));
    }
  }

  void read_side_set(int set) {
    const ArrayNode &cells = root_[text("elem_ss", set)], &sides = root_[text("side_ss", set)];
    if (cells.integers.size() != sides.integers.size())
      refuse(path_, text("the arrays of side set ", set, " differ in length."));
    Group& to = group("ss", "surface_", set);
    for (std::size_t k = 0; k < cells.integers.size(); ++k) {
      const auto [cell, is_shell] = elements_[index(cells, cells.integers[k], count(elements_))];
      // Sides 1 and 2 of a shell are its faces.
      const int faces = is_shell ? 2 : 0;
      if (cell.dimension < 2 || sides.integers[k] <= faces) {
        to.patch.points.insert(to.patch.points.end(), builder_.nodes(cell).begin(),
                               builder_.nodes(cell).end());
        continue;
      }
      const Mesh& mesh = builder_.cells(cell.dimension);
      const int side = index(sides, sides.integers[k], mesh.side_count(cell.index) + faces) - faces;
      builder_.add_side(to, cell, core_side(mesh.element(cell.index).shape(), side, kSides));
    }
  }

  static constexpr SideNumbering kSides{"013 123 032 021", "0154 1265 2376 0473 0321 4567",
                                        "0143 1254 0352 021 345", "014 124 234 304 0321"};

  fs::path path_;
  std::shared_ptr<LibraryFile> file_;
  ArrayNode root_;
  MeshBuilder builder_{"Exodus"};
  Lists faces_;  // of polyhedra
  std::vector<Placed> elements_;
};

}  // namespace

SolverMesh read_exodus(const fs::path& path) { return ExodusReader(path).read(); }

}  // namespace rbfmesh::formats
