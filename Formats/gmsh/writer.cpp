#include <map>

#include "Core/support/parallel.h"
#include "Formats/gmsh/element_types.h"
#include "Formats/gmsh/gmsh.h"
#include "Formats/gmsh/groups.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/periodic.h"

namespace rbfmesh::formats {
namespace {

/// Appends the values, and ends the line.
template <class... Values>
void append_line(std::string& out, const Values&... values) {
  const auto append = [&](auto value) {
    if constexpr (std::is_floating_point_v<decltype(value)>) {
      append_real(value, out);
    } else {
      append_integer(static_cast<std::int64_t>(value), out);
    }
    out += ' ';
  };
  (append(values), ...);
  out.back() = '\n';
}

/// The elements that are in the same physical group and on the same sides of periodic pairs.
struct Entity {
  int dimension = 0;
  int tag = 0;
  std::vector<Index> marks;     // the group by its place, then sides of pairs
  std::map<int, Lists> blocks;  // by element type
  std::vector<Index> points;    // that no entity before it has
  Eigen::AlignedBox3d box{};
};

class Writer {
 public:
  Writer(const SolverMesh& file, const Points& points, const Orientation& orientation,
         const Output& output, GmshDialect dialect)
      : file_(file),
        mesh_(file.mesh),
        points_(points),
        orientation_(orientation),
        output_(output),
        is_version_2_(dialect != GmshDialect::Version4),
        dimension_(mesh_.dimension()),
        groups_(file, SideFinder(mesh_), dialect == GmshDialect::PyFR),
        warnings_(groups_.warnings) {}

  Written write() {
    add_sides();
    add_cells();
    number_nodes();
    std::string out = text("$MeshFormat\n", is_version_2_ ? "2.2" : "4.1",
                           " 0 8\n$EndMeshFormat\n$PhysicalNames\n");
    append_line(out, groups_.all.size());
    for (Physical physical : groups_.all) {
      // The format has no way to escape a quote.
      std::replace(physical.name.begin(), physical.name.end(), '"', '\'');
      out += text(physical.dimension, ' ', physical.number, " \"", physical.name, "\"\n");
    }
    out += "$EndPhysicalNames\n";
    if (!is_version_2_) append_entities(out);
    is_version_2_ ? append_nodes_2(out) : append_nodes_4(out);
    append_elements(out);
    append_periodic(out);
    output_.transaction.write(output_.path, is_gzip_name(output_.path) ? gzip(out) : out);
    if (file_.shells.cell_count() + file_.beams.size() > 0)
      warnings_.emplace_back("The shell and beam elements are left out of the Gmsh file.");
    return {points_, warnings_};
  }

 private:
  static constexpr Index kFirstSideMark = 1 << 30;

  Entity& entity(int dimension, const std::vector<Index>& marks) {
    const auto [entry, is_new] = entities_.try_emplace({dimension, marks});
    if (is_new) entry->second = {dimension, ++entity_counts_[dimension], marks, {}, {}};
    return entry->second;
  }

  void add(Entity& to, const std::optional<GmshElement>& form, Span<Index> nodes) const {
    if (!form) {
      cannot_write(
          output_.path,
          text("Gmsh has no element like the cell near ", place(points_[nodes[0]]), ", with ",
               nodes.size(), " nodes. It has no polyhedra or polygons, which a .vtu can hold."));
    }
    Lists& block = to.blocks[form->code];
    for (const int node : form->order) block.values.push_back(nodes[node]);
    block.offsets.push_back(static_cast<std::int64_t>(block.values.size()));
  }

  bool is_mirrored(Index cell) const {
    const auto& normal = orientation_.plane_normal;
    const bool faces_down = dimension_ == 2 && normal && normal->z() < 0;
    return (orientation_.signs[cell] < 0) != faces_down;
  }

  void add_sides() {
    std::map<Side, std::vector<Index>> marks;
    for (const auto& [side, group] : groups_.of_side) marks[side] = {group};
    for (Index k = 0; k < count(groups_.periodic_sides); ++k) {
      for (const Side& side : groups_.periodic_sides[k]) marks[side].push_back(kFirstSideMark + k);
    }
    std::map<std::tuple<int, int, bool>, std::optional<GmshElement>> forms;
    for (const auto& [side, its_marks] : marks) {
      const auto [cell, number] = side;
      const auto [entry, is_new] =
          forms.try_emplace({mesh_.kinds[cell], number, is_mirrored(cell)});
      if (is_new) entry->second = side_form(mesh_.element(cell), number, is_mirrored(cell));
      add(entity(dimension_ - 1, its_marks), entry->second, mesh_.cells[cell]);
    }
  }

  /// A side that faces outwards, with its nodes as places in the cell.
  static std::optional<GmshElement> side_form(const Element& element, int side, bool mirrored) {
    if (is_polytope(element.shape())) return std::nullopt;
    const SideElement face = side_element(element, side);
    std::optional<GmshElement> form =
        face.element ? as_gmsh(*face.element, mirrored) : as_gmsh_line(count(face.nodes));
    if (!form || (!face.element && dimension(element.shape()) == 3)) return std::nullopt;
    for (int& node : form->order)
      node = face.nodes[!face.element && mirrored ? count(face.nodes) - 1 - node : node];
    return form;
  }

  void add_cells() {
    std::map<std::pair<int, bool>, std::optional<GmshElement>> forms;
    std::vector<Index> marks(1);
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      marks[0] = groups_.of_cell[cell];
      const auto [entry, is_new] = forms.try_emplace({mesh_.kinds[cell], is_mirrored(cell)});
      if (is_new) entry->second = as_gmsh(mesh_.element(cell), is_mirrored(cell));
      add(entity(dimension_, marks), entry->second, mesh_.cells[cell]);
    }
  }

  std::int64_t group_of(const Entity& entity) const { return groups_.all[entity.marks[0]].number; }

  void number_nodes() {
    tags_.assign(points_.size(), 0);
    for (auto& [key, entity] : entities_) {
      for (const auto& [code, block] : entity.blocks) {
        for (const Index point : block.values) {
          entity.box.extend(points_[point]);
          if (std::exchange(tags_[point], 1) == 0) entity.points.push_back(point);
        }
      }
      make_set(entity.points);
    }
    for (Index& tag : tags_) tag = tag != 0 ? ++node_count_ : 0;
  }

  void append_entities(std::string& out) const {
    out += "$Entities\n";
    append_line(out, 0, entity_counts_[1], entity_counts_[2], entity_counts_[3]);
    for (const auto& [key, entity] : entities_) {
      const Vec3 &low = entity.box.min(), &high = entity.box.max();
      append_line(out, entity.tag, low.x(), low.y(), low.z(), high.x(), high.y(), high.z(), 1,
                  group_of(entity), 0);
    }
    out += "$EndEntities\n";
  }

  void append_nodes_2(std::string& out) const {
    out += "$Nodes\n";
    append_line(out, node_count_);
    for (Index point = 0; point < count(points_); ++point) {
      if (tags_[point] != 0)
        append_line(out, tags_[point], points_[point].x(), points_[point].y(), points_[point].z());
    }
    out += "$EndNodes\n";
  }

  void append_nodes_4(std::string& out) const {
    out += "$Nodes\n";
    append_line(out, entities_.size(), node_count_, 1, node_count_);
    for (const auto& [key, entity] : entities_) {
      check_cancelled();
      append_line(out, entity.dimension, entity.tag, 0, entity.points.size());
      for (const Index point : entity.points) append_line(out, tags_[point]);
      for (const Index point : entity.points)
        append_line(out, points_[point].x(), points_[point].y(), points_[point].z());
    }
    out += "$EndNodes\n";
  }

  void append_elements(std::string& out) const {
    std::int64_t blocks = 0, elements = 0, next = 0;
    for (const auto& [key, entity] : entities_) {
      blocks += count(entity.blocks);
      for (const auto& [code, block] : entity.blocks) elements += block.size();
    }
    out += "$Elements\n";
    is_version_2_ ? append_line(out, elements) : append_line(out, blocks, elements, 1, elements);
    for (const auto& [key, entity] : entities_) {
      for (const auto& [code, block] : entity.blocks) {
        check_cancelled();
        if (!is_version_2_) append_line(out, entity.dimension, entity.tag, code, block.size());
        const std::string tags =
            is_version_2_ ? text(' ', code, " 2 ", group_of(entity), ' ', entity.tag) : "";
        for (Index k = 0; k < block.size(); ++k) {
          append_integer(++next, out);
          out += tags;
          for (const Index point : block[k]) append_integer(tags_[point], out += ' ');
          out += '\n';
        }
      }
    }
    out += "$EndElements\n";
  }

  /// The tag of the first entity with that mark, and the nodes of all that have it.
  std::pair<int, std::vector<Index>> marked(Index mark) const {
    std::pair<int, std::vector<Index>> found;
    for (const auto& [key, entity] : entities_) {
      if (!std::binary_search(entity.marks.begin(), entity.marks.end(), mark)) continue;
      if (found.first == 0) found.first = entity.tag;
      for (const auto& [code, block] : entity.blocks)
        found.second.insert(found.second.end(), block.values.begin(), block.values.end());
    }
    make_set(found.second);
    return found;
  }

  void append_periodic(std::string& out) {
    std::string links;
    int link_count = 0;
    for (Index k = 0; k < count(file_.periodic); ++k) {
      const Eigen::Matrix4d& m = file_.periodic[k].transform.matrix();
      const auto [source, first] = marked(kFirstSideMark + 2 * k);
      const auto [image, second] = marked(kFirstSideMark + 2 * k + 1);
      const PointPairs pairs =
          match_images(mesh_.points, file_.periodic[k].transform, first, second);
      if (pairs.empty()) {
        warnings_.emplace_back(
            "A periodic pair whose nodes do not match is left out of the Gmsh file.");
        continue;
      }
      ++link_count;
      append_line(links, dimension_ - 1, image, source);
      links += is_version_2_ ? "Affine " : "16 ";
      append_line(links, m(0, 0), m(0, 1), m(0, 2), m(0, 3), m(1, 0), m(1, 1), m(1, 2), m(1, 3),
                  m(2, 0), m(2, 1), m(2, 2), m(2, 3), 0, 0, 0, 1);
      append_line(links, pairs.size());
      for (const auto& [a, b] : pairs) append_line(links, tags_[b], tags_[a]);
    }
    if (link_count > 0) out += text("$Periodic\n", link_count, '\n', links, "$EndPeriodic\n");
  }

  const SolverMesh& file_;
  const Mesh& mesh_;
  const Points& points_;
  const Orientation& orientation_;
  const Output& output_;
  bool is_version_2_;
  int dimension_;
  PhysicalGroups groups_;
  std::map<std::pair<int, std::vector<Index>>, Entity> entities_;
  std::array<int, 4> entity_counts_{};
  std::vector<Index> tags_;  // for each point; 0 if it is left out
  Index node_count_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace

Written write_gmsh(const SolverMesh& mesh, const Points& points, const Orientation& orientation,
                   const Output& output, GmshDialect dialect) {
  return Writer(mesh, points, orientation, output, dialect).write();
}

}  // namespace rbfmesh::formats
