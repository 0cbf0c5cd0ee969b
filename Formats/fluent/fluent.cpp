#include "Formats/fluent/fluent.h"

#include "Core/quality/polytope.h"
#include "Core/quality/samples.h"
#include "Core/support/parallel.h"
#include "Formats/fluent/sections.h"
#include "Formats/io/words.h"
#include "Formats/mesh/face_cells.h"
#include "Formats/mesh/numbering.h"
#include "Formats/mesh/periodic.h"

namespace rbfmesh::formats {
namespace {

/// Fluent adds 1000 to the type of the faces that it cuts from those of a non-conformal interface.
/// They bound no cell of their own, and may have no nodes.
bool is_cut(const FluentZone& zone) { return zone.type >= 1000; }

/// The zone's name, if the file gives one, has the say over the number in its faces' header.
std::string condition_of(const FluentZone& zone, const FluentName& name) {
  static const std::map<std::int64_t, const char*> known{
      {2, "interior"}, {3, "wall"}, {7, "symmetry"}, {8, "shadow"}, {12, "periodic"}, {37, "axis"}};
  const auto found = known.find(zone.type);
  return !name.type.empty() ? name.type : found != known.end() ? found->second : "zone";
}

PatchType patch_type_of(const std::string& condition) {
  if (condition == "wall") return PatchType::Wall;
  if (condition == "symmetry" || condition == "axis") return PatchType::Symmetry;
  return condition == "overset" ? PatchType::Overset : PatchType::Generic;
}

class FluentReader {
 public:
  explicit FluentReader(const fs::path& path)
      : deck_(std::make_shared<Deck>(path)), file_(read_sections(*deck_)) {}

  SolverMesh read() {
    SolverMesh& result = builder_.result;
    if (count(file_.node_numbers) < file_.declared_nodes ||
        file_.faces.size() < file_.declared_faces) {
      deck_->fail({0, deck_->file(0).content().size()},
                  text("the file ends with ", file_.node_numbers.size(), " of ",
                       file_.declared_nodes, " nodes and ", file_.faces.size(), " of ",
                       file_.declared_faces, " faces. It may be cut short."));
    }
    result.mesh.points = deck_->nodes.positions();
    result.node_numbers = file_.node_numbers;
    find_points();
    add_cells();
    for (const FluentZone& zone : file_.face_zones) add_patch(zone);
    for (const FluentShadows& shadows : file_.shadows) add_pair(shadows);
    std::set<std::string> rotating;
    for (const FluentZone& zone : file_.cell_zones) {
      Group& group = group_of(zone.id, "zone");
      const auto end = std::upper_bound(cell_numbers_.begin(), cell_numbers_.end(), zone.last);
      for (auto cell = std::lower_bound(cell_numbers_.begin(), end, zone.first); cell != end;
           ++cell)
        group.cells.push_back({file_.axes, static_cast<Index>(cell - cell_numbers_.begin())});
      deck_->repeat({0, zone.offset}, group.cells.size());
      if (file_.names[zone.id].rotates) rotating.insert(group.patch.name);
    }
    if (file_.axes == 2)
      deck_->prepare = [](const SolverMesh&, Written& wanted) { flatten(wanted.points); };
    result.source = deck_;
    SolverMesh mesh = builder_.finish(deck_->file(0), MeshBuilder::Lower::BoundaryMarkers);
    mesh.cell_numbers.assign(cell_numbers_.begin(), cell_numbers_.end());
    for (Region& region : mesh.regions) region.rotates = rotating.count(region.name) > 0;
    return mesh;
  }

 private:
  const Points& points() const { return builder_.result.points(); }
  static Index end_of(const FluentZone& zone) {
    return zone.first_face +
           static_cast<Index>(std::max<std::int64_t>(zone.last - zone.first + 1, 0));
  }

  Group& group_of(std::int64_t id, const std::string& kind) {
    const std::string& name = file_.names[id].name;
    Group& group = builder_.group(name.empty() ? text(kind, '-', id) : name);
    group.patch.number = id;
    return group;
  }

  /// Puts points in the place of the faces' node numbers, and takes from its cells each face that
  /// bounds none.
  void find_points() {
    Numbering nodes;
    for (Index point = 0; point < count(points()); ++point) {
      if (nodes.set(file_.node_numbers[point], point) != kNone)
        deck_->fail({0, deck_->nodes.records[point].offset},
                    text("node ", file_.node_numbers[point], " is defined twice."));
    }
    Lists& faces = file_.faces;
    for (const FluentZone& zone : file_.face_zones) {
      if (is_cut(zone)) {
        std::fill(file_.sides.begin() + zone.first_face, file_.sides.begin() + end_of(zone),
                  std::array{0, 0});
        deck_->dependents.push_back(
            {"The faces that Fluent has cut for its mesh interfaces are those of the old shape. "
             "Have it create the interfaces again."});
        continue;
      }
      const std::string condition = condition_of(zone, file_.names[zone.id]);
      for (Index face = zone.first_face; face < end_of(zone); ++face) {
        if (file_.axes == 2 ? faces[face].size() != 2 : faces[face].size() < 3)
          deck_->fail({0, zone.offset}, text("a face has ", faces[face].size(), " nodes in a ",
                                             file_.axes, "D mesh."));
        for (auto k = faces.offsets[face]; k < faces.offsets[face + 1]; ++k) {
          const Index node = faces.values[k];
          if ((faces.values[k] = nodes.find(node)) == kNone)
            deck_->fail({0, zone.offset},
                        text("a face of this zone has node ", node, ", which is not defined."));
        }
        std::array<Index, 2>& sides = file_.sides[face];
        // A periodic face may name the cell at the far side of the domain too.
        if ((condition == "periodic" || condition == "shadow") && sides[0] != 0) sides[1] = 0;
      }
    }
  }

  /// Of a face or an edge, into the first of its cells if the file keeps to Fluent's rule.
  Vec3 area_of(Index face) const {
    const Span<Index> loop = file_.faces[face];
    return loop.size() == 2 ? Vec3::UnitZ().cross(points()[loop[1]] - points()[loop[0]])
                            : area_vector(points(), loop);
  }

  /// For each cell that has faces, 2 f for each that faces out of it, and else 2 f + 1.
  Lists faces_of_cells() {
    for (const auto& sides : file_.sides)
      cell_numbers_.insert(cell_numbers_.end(), sides.begin(), sides.end());
    cell_numbers_.push_back(0);
    make_set(cell_numbers_);
    cell_numbers_.erase(cell_numbers_.begin());
    if (cell_numbers_.empty() && !points().empty())
      deck_->fail({0, deck_->file(0).content().size()},
                  "the file has no cells. If it is a surface mesh, fill it in Fluent first.");
    Numbering places;
    for (Index cell = 0; cell < count(cell_numbers_); ++cell) places.set(cell_numbers_[cell], cell);
    Lists cell_of_use;
    for (const auto& sides : file_.sides) {
      for (const Index number : {sides[1], sides[0]})
        number == 0 ? cell_of_use.push_back({}) : cell_of_use.push_back({places.find(number)});
    }
    Lists cells = transpose(cell_of_use, count(cell_numbers_));
    // Other programs write all faces the other way round.
    Index left_handed = 0;
    for (Index cell = 0; cell < cells.size(); ++cell) {
      const Vec3& origin = points()[file_.faces[cells[cell][0] / 2][0]];
      double volume = 0;
      for (const Index use : cells[cell])
        volume += (use % 2 == 0 ? 1 : -1) *
                  area_of(use / 2).dot(mean_of(points(), file_.faces[use / 2]) - origin);
      left_handed += volume < 0 ? 1 : 0;
    }
    const bool is_reversed = 2 * left_handed > cells.size();
    for (Index& use : cells.values) use ^= is_reversed ? 1 : 0;
    return cells;
  }

  /// Returns kNone, or the first cell whose edges form no loop.
  Index add_polygons(const Lists& cells) {
    std::vector<std::pair<Index, Index>> edges;
    std::vector<Index> loop;
    std::map<int, CellType> types;
    for (Index cell = 0; cell < cells.size(); ++cell) {
      edges.clear();
      for (const Index use : cells[cell])
        edges.emplace_back(file_.faces[use / 2][1 - use % 2], file_.faces[use / 2][use % 2]);
      std::sort(edges.begin(), edges.end());
      loop.assign(1, edges[0].first);
      while (loop.size() <= edges.size()) {
        const auto next = std::lower_bound(edges.begin(), edges.end(), std::pair(loop.back(), 0));
        if (next == edges.end() || next->first != loop.back()) return cell;
        loop.push_back(next->second);
        if ((loop.back() == loop[0]) != (loop.size() > edges.size())) return cell;
      }
      if (edges.size() < 3) return cell;
      const auto [type, is_new] = types.try_emplace(count(edges));
      if (is_new) type->second = linear_type(Shape::Polygon, count(edges));
      builder_.add_cell(type->second, loop.data(), 0);
    }
    return kNone;
  }

  void add_cells() {
    const Lists cells = faces_of_cells();
    const Index open =
        file_.axes == 2 ? add_polygons(cells) : add_cells_of_faces(file_.faces, cells, 0, builder_);
    if (open == kNone) return;
    refuse(deck_->file(0).path(),
           text("the faces of cell ", cell_numbers_[open],
                " do not close round it. Some are missing, or run the wrong way."));
  }

  void add_patch(const FluentZone& zone) {
    const std::string condition = condition_of(zone, file_.names[zone.id]);
    if (condition == "interior") return;
    Group& group = group_of(zone.id, condition);
    group.patch.type = patch_type_of(condition);
    for (Index face = zone.first_face; face < end_of(zone); ++face) {
      if (file_.sides[face] != std::array{0, 0}) group.add_face(file_.faces[face]);
    }
  }

  /// kNone for one that was cut.
  Index face_called(std::int64_t number, const FluentShadows& shadows) const {
    for (const FluentZone& zone : file_.face_zones) {
      if (number >= zone.first && number <= zone.last)
        return is_cut(zone) ? kNone : zone.first_face + static_cast<Index>(number - zone.first);
    }
    deck_->fail({0, shadows.offset}, text("the periodic face ", number, " is not defined."));
  }

  /// The file pairs faces, and not their nodes.
  void add_pair(const FluentShadows& shadows) {
    if (shadows.faces.empty()) return;
    Points marks;
    PointPairs paired;
    std::array<std::vector<Index>, 2> nodes;
    for (const auto& numbers : shadows.faces) {
      // The middle of each face, and a point off it, which settles a turn about a line of faces.
      for (const int side : {0, 1}) {
        const Index face = face_called(numbers.at(side), shadows);
        if (face == kNone) return;
        const Span<Index> loop = file_.faces[face];
        nodes.at(side).insert(nodes.at(side).end(), loop.begin(), loop.end());
        const Vec3 middle = mean_of(points(), loop), area = area_of(face);
        const double sense = (file_.sides[face][0] != 0) == (side == 0) ? 1 : -1;
        marks.push_back(middle);
        marks.push_back(middle + sense * area.stableNormalized() *
                                     std::pow(area.norm(), 1.0 / (file_.axes - 1)));
      }
      for (const Index back : {4, 3})
        paired.emplace_back(count(marks) - back, count(marks) - back + 2);
    }
    for (std::vector<Index>& side : nodes) make_set(side);
    PeriodicPair pair{group_of(shadows.zone, "periodic").patch.name,
                      group_of(shadows.shadow_zone, "shadow").patch.name,
                      fit_transform(marks, paired),
                      {}};
    pair.points = match_images(points(), pair.transform, nodes[0], nodes[1]);
    if (pair.transform.matrix().allFinite()) builder_.result.periodic.push_back(std::move(pair));
  }

  std::shared_ptr<Deck> deck_;
  FluentSections file_;
  MeshBuilder builder_{"Fluent"};
  std::vector<Index> cell_numbers_;  // in increasing order
};

}  // namespace

SolverMesh read_fluent(const fs::path& path) { return FluentReader(path).read(); }

}  // namespace rbfmesh::formats
