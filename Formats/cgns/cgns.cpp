#include "Formats/cgns/cgns.h"

#include "Formats/cgns/cgns_file.h"
#include "Formats/cgns/zone.h"
#include "Formats/io/input_file.h"
#include "Formats/io/library_file.h"
#include "Formats/io/words.h"
#include "Formats/mesh/frame.h"
#include "Formats/mesh/joining.h"
#include "Formats/mesh/periodic.h"

namespace rbfmesh::formats {
namespace {

PatchType patch_type_of(const std::string& condition) {
  if (starts_with(condition, "BCWall")) return PatchType::Wall;
  if (starts_with(condition, "BCSymmetryPlane")) return PatchType::Symmetry;
  return starts_with(condition, "BCAxisymmetricWedge") ? PatchType::Wedge : PatchType::Generic;
}

bool has_links(const ArrayNode& node) {
  return node.external || std::any_of(node.children.begin(), node.children.end(), has_links);
}

Vec3 vector_of(const ArrayNode& array) {
  Vec3 vector = Vec3::Zero();
  std::copy_n(array.reals.begin(), std::min(3, count(array.reals)), vector.begin());
  return vector;
}

/// A coordinate array, and the points that it holds.
struct Column {
  std::string path;
  int axis;
  Index first, size;
  bool external;
};

void store_columns(const std::vector<Column>& columns, const fs::path& copy, const Points& rest,
                   const Points& moved) {
  std::vector<ArrayNode> arrays;
  for (const Column& column : columns) {
    ArrayNode array;
    array.name = column.path;
    reserve_more(array.reals, column.size);
    bool changed = false;
    for (Index p = column.first; p < column.first + column.size; ++p) {
      array.reals.push_back(moved[p][column.axis]);
      changed = changed || moved[p][column.axis] != rest[p][column.axis];
    }
    if (changed && column.external)
      throw Error(text(quote(column.path), " is a link to another file. Morph that file instead."));
    if (changed) arrays.push_back(std::move(array));
  }
  store_cgns(copy, arrays);
}

class CgnsReader {
 public:
  explicit CgnsReader(const fs::path& path)
      : path_(path),
        file_(std::make_shared<LibraryFile>(path)),
        root_(file_->read([&](std::uint64_t bytes) { return load_cgns(path, bytes); })) {}

  SolverMesh read() {
    std::int64_t dimension = 0;
    for (const ArrayNode* base : root_.labelled("CGNSBase_t")) {
      zone_count_ += count(base->labelled("Zone_t"));
      if (base->integers.size() != 2 || (base->integers[1] != 2 && base->integers[1] != 3))
        refuse(path_, text("the base ", quote(base->name), " is neither 2D nor 3D."));
      if (!base->labelled("Zone_t").empty()) dimension = std::max(dimension, base->integers[0]);
    }
    for (const ArrayNode* base : root_.labelled("CGNSBase_t")) {
      for (const ArrayNode* zone : base->labelled("Zone_t")) read_zone(*base, *zone);
    }
    if (dimension == 3 && builder_.cell_count(3) == 0 && has_polygons_)
      refuse(path_, "the zones have faces but no cells. Polyhedra need an NFACE_n section.");
    if (has_links(root_)) {
      builder_.result.warnings.emplace_back(
          "The file has links to other files. They are kept, but those files are not copied.");
    }
    pair_connections();
    file_->store = [columns = columns_](const fs::path& copy, const Points& rest,
                                        const Points& moved) {
      store_columns(columns, copy, rest, moved);
    };
    builder_.result.source = file_;
    SolverMesh mesh = builder_.finish(path_, MeshBuilder::Lower::BoundaryMarkers);
    find_copies(zones_, mesh);
    for (Region& region : mesh.regions) region.is_selection = true;
    return mesh;
  }

 private:
  /// One side of a periodic pair.
  struct Connection {
    std::string name;
    Eigen::Affine3d transform;
    std::vector<Index> points;
    bool paired = false;
  };

  void add(const std::string& name, const Group& members, PatchType type) {
    Group& group = builder_.group(name);
    if (type != PatchType::Generic) group.patch.type = type;
    group.cells.insert(group.cells.end(), members.cells.begin(), members.cells.end());
    group.patch.points.insert(group.patch.points.end(), members.patch.points.begin(),
                              members.patch.points.end());
  }

  /// Returns the name that tells it from those of other zones.
  std::string add_in_zone(const ArrayNode& zone, const std::string& name, const Group& members,
                          PatchType type) {
    add(name, members, type);
    if (zone_count_ == 1) return printable(name);
    add(zone.name + '/' + name, members, type);
    return printable(zone.name + '/' + name);
  }

  void read_zone(const ArrayNode& base, const ArrayNode& node) {
    const auto axes = static_cast<int>(base.integers[1]);
    const std::vector<double>& version = root_["CGNSLibraryVersion"].reals;
    const CgnsZone zone(path_, node, axes, version.empty() ? 4 : version[0], builder_);
    zones_.push_back({zone.first_point(), zone.is_structured()});
    file_->axes = zones_.size() == 1 ? axes : std::min(axes, file_->axes);
    for (int axis = 0; axis < axes; ++axis) {
      columns_.push_back(
          {text('/', base.name, '/', node.name, "/GridCoordinates/", kCgnsAxes[axis]), axis,
           zone.first_point(), zone.point_count(),
           node["GridCoordinates"][kCgnsAxes[axis]].external});
    }
    if (node.labelled("GridCoordinates_t").size() > 1)
      file_->dependents.push_back(
          stale_data("Each grid of a zone other than GridCoordinates", "coordinates"));
    for (const ArrayNode* section : node.labelled("Elements_t"))
      has_polygons_ = has_polygons_ || (!section->integers.empty() && section->integers[0] == 22);
    for (const ArrayNode* condition : node["ZoneBC"].labelled("BC_t")) {
      const std::string family(trim((*condition)["FamilyName"].text));
      PatchType type = patch_type_of(condition->text);
      for (const ArrayNode* shared : base[family].labelled("FamilyBC_t")) {
        if (type == PatchType::Generic) type = patch_type_of(shared->text);
      }
      const Group members = zone.members(*condition);
      add_in_zone(node, condition->name, members, type);
      if (!family.empty() && family != condition->name) add(family, members, type);
    }
    for (const auto& [name, cells] : zone.sections()) {
      if (cells.empty() || node["ZoneBC"][name].exists()) continue;
      if (cells[0].dimension >= base.integers[0]) {
        if (zone_count_ > 1) add(node.name, {{}, cells}, PatchType::Generic);
      } else if (!name.empty()) {
        add_in_zone(node, name, {{}, cells}, PatchType::Generic);
      }
    }
    for (const ArrayNode* connections : node.labelled("ZoneGridConnectivity_t")) {
      for (const ArrayNode& connection : connections->children)
        read_connection(base, node, zone, connection);
    }
  }

  void read_connection(const ArrayNode& base, const ArrayNode& node, const CgnsZone& zone,
                       const ArrayNode& connection) {
    const ArrayNode& periodic = connection["GridConnectivityProperty"]["Periodic"];
    if (!periodic.exists()) return;
    Vec3 angles = vector_of(periodic["RotationAngle"]);
    if (periodic["RotationAngle"].reals.size() == 2) angles = Vec3(0, 0, angles.sum());
    // The nearest units count.
    for (const ArrayNode* owner : {&periodic["RotationAngle"], &periodic, &node, &base}) {
      const std::string& units = (*owner)["DimensionalUnits"].text;
      if (contains(units, "Degree")) angles *= kDegree;
      if (!units.empty()) break;
    }
    const Group members = zone.members(connection);
    Connection side{add_in_zone(node, connection.name, members, PatchType::Periodic),
                    Eigen::Translation3d(vector_of(periodic["Translation"])) *
                        euler_rotation(vector_of(periodic["RotationCenter"]), angles),
                    members.patch.points};
    for (const CellRef& cell : members.cells)
      side.points.insert(side.points.end(), builder_.nodes(cell).begin(),
                         builder_.nodes(cell).end());
    make_set(side.points);
    if (side.transform.matrix().allFinite()) connections_.push_back(std::move(side));
  }

  /// A file lists each connection from both sides. Those whose points match are paired first.
  void pair_connections() {
    const Points& points = builder_.result.points();
    for (const bool matching : {true, false}) {
      for (Connection& a : connections_) {
        for (Connection& b : connections_) {
          if (&a == &b || a.paired || b.paired ||
              !a.transform.isApprox(b.transform.inverse(), 1e-5))
            continue;
          PeriodicPair pair{a.name, b.name, a.transform,
                            match_images(points, a.transform, a.points, b.points)};
          if (matching && pair.points.empty()) continue;
          // The file has the transform in single precision.
          if (!pair.points.empty()) pair.transform = fit_transform(points, pair.points);
          builder_.result.periodic.push_back(std::move(pair));
          a.paired = b.paired = true;
        }
      }
    }
    std::vector<std::string> lone;
    for (const Connection& side : connections_) {
      if (!side.paired) lone.push_back(side.name);
    }
    if (lone.empty()) return;
    builder_.result.warnings.push_back(
        text("The periodic sides ", quote_all(lone),
             " match no points: no other side has the inverse of their transform. Check its sign, "
             "and that both sides are listed."));
  }

  fs::path path_;
  std::shared_ptr<LibraryFile> file_;
  ArrayNode root_;
  MeshBuilder builder_{"CGNS"};
  int zone_count_ = 0;
  bool has_polygons_ = false;
  std::vector<Zone> zones_;
  std::vector<Column> columns_;
  std::vector<Connection> connections_;
};

}  // namespace

SolverMesh read_cgns(const fs::path& path) { return CgnsReader(path).read(); }

}  // namespace rbfmesh::formats
