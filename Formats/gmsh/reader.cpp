#include "Core/support/hash.h"
#include "Formats/gmsh/element_types.h"
#include "Formats/gmsh/gmsh.h"
#include "Formats/io/deck.h"
#include "Formats/io/scanner.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/numbering.h"
#include "Formats/mesh/periodic.h"

namespace rbfmesh::formats {
namespace {

/// An entity or a physical group: its dimension and number.
using Tag = std::pair<std::int64_t, std::int64_t>;

class GmshReader {
 public:
  explicit GmshReader(const fs::path& path)
      : deck_(std::make_shared<Deck>(path)), in_(deck_->file(0)) {}

  SolverMesh read() {
    for (in_.skip_space(); !in_.at_end(); in_.skip_space()) {
      const std::string_view line = trim(in_.line());
      if (!starts_with(line, "$")) in_.expected("a section such as $Nodes", line);
      const std::string name = upper(line.substr(1)), end = "$END" + name;
      if (read_section(name)) {
        const std::string_view found = in_.word();
        if (upper(found) != end)
          in_.expected(text("$End", printable(line.substr(1))).c_str(), found);
        continue;
      }
      while (upper(trim(in_.line())) != end) {
        if (in_.at_end()) in_.fail(text("the section ", quote(line), " does not end."));
      }
    }
    return finish();
  }

 private:
  bool read_section(const std::string& name) {
    if (name == "MESHFORMAT") {
      read_format();
    } else if (version_ == 0 && (name == "NODES" || name == "NOD" || name == "ELEMENTS")) {
      in_.fail("$MeshFormat must come first. Have Gmsh save the mesh as version 4.1 or 2.2.");
    } else if (name == "PHYSICALNAMES") {
      read_names();
    } else if (version_ == 4 && (name == "ENTITIES" || name == "PARTITIONEDENTITIES")) {
      read_entities(name != "ENTITIES");
    } else if (name == "NODES" || name == "PARAMETRICNODES") {
      version_ == 4 ? read_nodes_4() : read_nodes_2(name != "NODES");
    } else if (name == "ELEMENTS") {
      version_ == 4 ? read_elements_4() : read_elements_2();
    } else if (name == "PERIODIC") {
      read_periodic();
    } else {
      return false;
    }
    return true;
  }

  std::int64_t integer(const char* what) {
    return binary_ ? in_.binary<std::int32_t>(swapped_) : in_.integer(what);
  }
  /// A size_t of version 4; an int of version 2.
  std::int64_t size(const char* what) {
    return binary_ && size_bytes_ == 8 ? in_.binary<std::int64_t>(swapped_) : integer(what);
  }
  Index list_length(std::size_t bytes, const char* items) {
    return in_.checked_count(size("a count"), bytes, items);
  }
  /// The counts of version 2 are text even in a binary file.
  Index text_count(std::size_t bytes, const char* items) {
    const Index length = in_.checked_count(in_.integer("a count"), bytes, items);
    in_.line();
    return length;
  }
  double real() { return binary_ ? in_.binary<double>(swapped_) : in_.real("a number"); }

  void read_format() {
    if (version_ != 0) in_.fail("there is a second $MeshFormat.");
    const double version = in_.real("the version");
    version_ = version >= 2 && version < 3 ? 2 : version == 4.1 ? 4 : 0;
    if (version_ == 0)
      in_.fail(text("version ", version, " is not read. Have Gmsh save the mesh as 4.1 or 2.2."));
    binary_ = in_.integer("the file type") != 0;
    const std::int64_t bytes = in_.integer("the data size");
    if (binary_ && bytes != 8 && (version_ == 2 || bytes != 4))
      in_.fail(text("a data size of ", bytes, " bytes is not supported."));
    size_bytes_ = version_ == 4 ? bytes : 4;
    in_.line();
    if (!binary_) return;
    const char* one = in_.bytes(4);
    swapped_ = from_bytes<std::int32_t>(one, false) != 1;
    if (from_bytes<std::int32_t>(one, swapped_) != 1) in_.fail("the byte-order mark is not 1.");
  }

  void read_names() {
    for (Index left = text_count(4, "physical names"); left > 0; --left) {
      const std::int64_t dimension = in_.integer("a dimension");
      const Tag tag{dimension, in_.integer("a physical tag")};
      names_[tag] = unquote(in_.line());
    }
  }

  void skip_integers() {
    for (Index left = list_length(2, "tags"); left > 0; --left) integer("a tag");
  }

  void read_entities(bool partitioned) {
    if (partitioned) {
      size("the number of partitions");
      for (Index left = 2 * list_length(4, "ghost entities"); left > 0; --left) integer("a tag");
    }
    std::array<Index, 4> counts{};
    for (Index& entities : counts) entities = list_length(10, "entities");
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (Index k = 0; k < counts[dimension]; ++k) {
        std::vector<std::int64_t>& physicals = entities_[{dimension, integer("an entity's tag")}];
        // An interface between partitions has the groups of the volume that it lies in.
        const bool is_interface = partitioned && integer("a dimension") != dimension;
        if (partitioned) {
          integer("a tag");
          skip_integers();
        }
        for (int bound = 0; bound < (dimension == 0 ? 3 : 6); ++bound) skip_bound();
        for (Index left = list_length(2, "physical tags"); left > 0; --left) {
          // The sign gives an orientation.
          const std::int64_t physical = static_cast<std::int32_t>(integer("a physical tag"));
          if (!is_interface) physicals.push_back(std::abs(physical));
        }
        if (dimension > 0) skip_integers();
      }
    }
  }

  /// The bounds of an empty entity are beyond the range of a double.
  void skip_bound() {
    if (binary_) {
      real();
    } else if (const std::string_view word = in_.word(); word.empty() || word[0] == '$') {
      in_.expected("a coordinate", word);
    }
  }

  void add_node_number(std::int64_t number) {
    if (nodes_.set(number, count(builder_.result.node_numbers)) != kNone)
      in_.fail(text("node ", number, " is defined twice."));
    builder_.result.node_numbers.push_back(number);
  }

  void read_position() {
    if (!binary_) in_.skip_space();
    NodeRecord record{Vec3::Zero(), in_.position()};
    for (int axis = 0; axis < 3; ++axis) record.local[axis] = real();
    deck_->nodes.records.push_back(record);
  }

  void read_nodes_2(bool parametric) {
    for (Index left = text_count(8, "nodes"); left > 0; --left) {
      add_node_number(integer("a node number"));
      read_position();
      if (!parametric) continue;
      const std::int64_t dimension = integer("a dimension");
      integer("an entity's tag");
      for (int k = 0; dimension < 3 && k < dimension; ++k) real();
    }
  }

  /// Reads the line that opens $Nodes or $Elements, and returns the number of blocks.
  Index read_totals(const char* items) {
    const Index blocks = list_length(8, "blocks");
    list_length(4, items);
    size("the least tag");
    size("the greatest tag");
    return blocks;
  }

  void read_nodes_4() {
    for (Index blocks = read_totals("nodes"); blocks > 0; --blocks) {
      const std::int64_t dimension = integer("a dimension");
      integer("an entity's tag");
      const bool parametric = integer("0 or 1") != 0;
      const Index nodes = list_length(8, "nodes");
      for (Index k = 0; k < nodes; ++k) add_node_number(size("a node number"));
      for (Index k = 0; k < nodes; ++k) {
        read_position();
        for (int axis = 0; parametric && axis < std::min<std::int64_t>(dimension, 3); ++axis)
          real();
      }
    }
  }

  const CellType& read_type() {
    const std::int64_t code = integer("an element type");
    if (code != last_code_ || !last_type_) last_type_ = gmsh_type(last_code_ = code);
    if (last_type_) return *last_type_;
    in_.fail(text("element type ", code, " is not supported. Above order 2, elements must be ",
                  "complete, and not pyramids."));
  }

  Index point_of(std::int64_t number) const {
    const Index point = nodes_.find(number);
    if (point == kNone) in_.fail(text("node ", number, " is used, but not defined."));
    return point;
  }

  void read_cell_nodes(const CellType& type) {
    cell_.resize(type.listed);
    for (Index& point : cell_) point = point_of(size("a node number"));
  }

  void read_elements_4() {
    for (Index blocks = read_totals("elements"); blocks > 0; --blocks) {
      const std::int64_t dimension = integer("a dimension");
      const auto& physicals = entities_[{dimension, integer("an entity's tag")}];
      const CellType& type = read_type();
      const Index cells = list_length(2 * type.listed + 2, "elements");
      builder_.reserve(type.dimension, cells, type.listed);
      std::vector<std::vector<CellRef>*> groups;
      groups.reserve(physicals.size());
      for (const std::int64_t tag : physicals) groups.push_back(&groups_[{type.dimension, tag}]);
      for (Index k = 0; k < cells; ++k) {
        const std::int64_t number = size("an element number");
        read_cell_nodes(type);
        const CellRef cell = builder_.add_cell(type, cell_.data(), number);
        for (std::vector<CellRef>* group : groups) group->push_back(cell);
      }
    }
  }

  void read_elements_2() {
    const Index cells = text_count(8, "elements");
    const CellType* type = nullptr;
    Index tags = 0;
    for (Index k = 0, run = 0; k < cells; ++k, --run) {
      while (binary_ && run == 0) {
        type = &read_type();
        run = list_length(8, "elements");
        tags = list_length(4, "tags");
      }
      const std::int64_t number = integer("an element number");
      if (!binary_) {
        type = &read_type();
        tags = list_length(2, "tags");
      }
      std::array<std::int64_t, 2> known{};  // the physical group and the entity
      for (Index t = 0; t < tags; ++t) {
        const std::int64_t tag = integer("a tag");
        if (t < 2) known[t] = tag;
      }
      read_cell_nodes(*type);
      const CellRef cell = add_once(*type, number, known[0], known[1]);
      if (known[0] != 0) groups_[{type->dimension, known[0]}].push_back(cell);
    }
  }

  /// Version 2 repeats an element for each physical group that its entity is in.
  CellRef add_once(const CellType& type, std::int64_t number, std::int64_t physical,
                   std::int64_t entity) {
    std::vector<std::int64_t>& first_group = entities_[{type.dimension, entity}];
    if (first_group.empty()) first_group.push_back(physical);
    if (first_group[0] == physical) return builder_.add_cell(type, cell_.data(), number);
    const auto hash_of = [](Span<Index> nodes) {
      std::uint64_t sum = 0;
      for (const Index node : nodes) sum += scramble(node);
      return sum;
    };
    auto& [hashed, seen] = known_cells_[type.dimension];
    for (; hashed < builder_.cell_count(type.dimension); ++hashed)
      seen.try_emplace(hash_of(builder_.nodes({type.dimension, hashed})), hashed);
    const auto same = seen.find(hash_of(cell_));
    if (same != seen.end()) return {type.dimension, same->second};
    return builder_.add_cell(type, cell_.data(), number);
  }

  std::optional<Eigen::Affine3d> read_transform() {
    Index values = 0;
    if (version_ == 4) {
      values = list_length(2, "numbers");
    } else if (Scanner ahead = in_; upper(ahead.word()) == "AFFINE") {
      in_ = ahead;
      values = 16;
    }
    Eigen::Affine3d transform = Eigen::Affine3d::Identity();
    for (Index k = 0; k < values; ++k) {
      const double value = real();
      if (k < 12) transform(k / 4, k % 4) = value;
    }
    return values == 16 && transform.matrix().allFinite() ? std::optional(transform) : std::nullopt;
  }

  void read_periodic() {
    const bool binary = std::exchange(binary_, binary_ && version_ == 4);
    for (Index links = list_length(8, "periodic links"); links > 0; --links) {
      Link& link = links_.emplace_back();
      link.dimension = integer("a dimension");
      integer("an entity's tag");
      integer("an entity's tag");
      link.transform = read_transform();
      for (Index left = list_length(4, "pairs of nodes"); left > 0; --left) {
        const Index image = point_of(size("a node number"));
        link.points.emplace_back(point_of(size("a node number")), image);
      }
    }
    binary_ = binary;
  }

  /// One pair for each transform between sides, with the links of their edges and corners.
  void add_periodic_pairs(SolverMesh& mesh) {
    std::stable_sort(links_.begin(), links_.end(),
                     [](const Link& a, const Link& b) { return a.dimension > b.dimension; });
    for (const Link& link : links_) {
      const Eigen::Affine3d transform =
          link.transform ? *link.transform : fit_transform(mesh.points(), link.points);
      auto pair = std::find_if(mesh.periodic.begin(), mesh.periodic.end(), [&](const auto& known) {
        return known.transform.matrix().isApprox(transform.matrix(), 1e-9);
      });
      if (pair == mesh.periodic.end()) {
        if (link.points.empty()) continue;
        pair = mesh.periodic.insert(pair, {"", "", transform, {}});
      }
      pair->points.insert(pair->points.end(), link.points.begin(), link.points.end());
    }
  }

  SolverMesh finish() {
    const int dimension = builder_.cell_count(3) > 0 ? 3 : 2;
    for (auto& [tag, cells] : groups_) {
      constexpr std::array kKinds{"point ", "curve ", "surface ", "volume "};
      std::string name = names_[tag];
      if (name.empty())
        name = text(tag.first + 1 == dimension ? "" : kKinds[tag.first], tag.second);
      Group& group = builder_.group(name);
      group.patch.number = tag.second;
      group.cells.insert(group.cells.end(), cells.begin(), cells.end());
    }
    deck_->nodes.rewrite = [binary = binary_, swapped = swapped_](const NodeEdit& node) {
      return binary ? rewrite_binary(node, sizeof(double), swapped) : rewrite_words(node, 3);
    };
    builder_.result.mesh.points = deck_->nodes.positions();
    builder_.result.source = deck_;
    SolverMesh mesh = builder_.finish(in_.file(), MeshBuilder::Lower::Either);
    add_periodic_pairs(mesh);
    // Gmsh may leave the nodes of higher order out of its links.
    if (mesh.mesh.cell_count() > 0 && !mesh.mesh.element(0).is_linear())
      add_side_nodes(mesh.mesh, mesh.periodic);
    return mesh;
  }

  struct Link {
    std::int64_t dimension = 0;
    std::optional<Eigen::Affine3d> transform;
    PointPairs points;
  };

  std::shared_ptr<Deck> deck_;
  Scanner in_;
  MeshBuilder builder_{"Gmsh"};
  int version_ = 0;
  bool binary_ = false, swapped_ = false;
  std::int64_t size_bytes_ = 4;
  Numbering nodes_;
  std::map<Tag, std::string> names_;
  std::map<Tag, std::vector<std::int64_t>> entities_;  // their physical groups
  std::map<Tag, std::vector<CellRef>> groups_;
  std::array<std::pair<Index, std::unordered_map<std::uint64_t, Index>>, 4> known_cells_{};
  std::vector<Link> links_;
  std::vector<Index> cell_;
  std::int64_t last_code_ = 0;
  const CellType* last_type_ = nullptr;
};

}  // namespace

SolverMesh read_gmsh(const fs::path& path) { return GmshReader(path).read(); }

}  // namespace rbfmesh::formats
