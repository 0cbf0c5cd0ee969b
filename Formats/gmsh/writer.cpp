#include <map>
#include <set>

#include "Core/support/parallel.h"
#include "Formats/gmsh/element_types.h"
#include "Formats/gmsh/gmsh.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/transaction.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/periodic.h"
#include "Formats/mesh/sides.h"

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

/// The elements that are in the same physical groups and on the same sides of periodic pairs.
struct Entity {
  int dimension = 0;
  int tag = 0;
  std::vector<Index> marks;     // groups by their place, then sides of pairs
  std::map<int, Lists> blocks;  // by element type
  std::vector<Index> points;    // that no entity before it has
};

struct Physical {
  int dimension;
  std::string name;
  std::int64_t number;
};

class Writer {
 public:
  Writer(const SolverMesh& file, const Points& points, const Orientation& orientation,
         fs::path output)
      : file_(file),
        mesh_(file.mesh),
        points_(points),
        orientation_(orientation),
        output_(std::move(output)),
        dimension_(mesh_.dimension()),
        finder_(mesh_) {}

  Written write() {
    add_sides();
    add_cells();
    number_physicals();
    std::string out = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n";
    append_line(out, physicals_.size());
    for (Physical& physical : physicals_) {
      // The format has no way to escape a quote.
      std::replace(physical.name.begin(), physical.name.end(), '"', '\'');
      out += text(physical.dimension, ' ', physical.number, " \"", physical.name, "\"\n");
    }
    out += "$EndPhysicalNames\n";
    append_entities(out);
    append_nodes(out);
    append_elements(out);
    append_periodic(out);
    const fs::path target = located(output_);
    Transaction transaction(target.parent_path());
    transaction.write(target, upper(target.extension().native()) == ".GZ" ? gzip(out) : out);
    if (!left_out_.empty())
      warnings_.push_back(text("The patches ", quote_all(left_out_),
                               " have no faces, and are left out of the Gmsh file."));
    if (file_.shells.cell_count() + file_.beams.size() > 0)
      warnings_.emplace_back("The shell and beam elements are left out of the Gmsh file.");
    return {points_, transaction.commit(), warnings_};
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
      cannot_write(output_,
                   text("Gmsh has no element like the cell near ", place(points_[nodes[0]]),
                        ", with ", nodes.size(), " nodes. It has no polyhedra or polygons."));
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
    for (const Patch& patch : file_.patches) {
      const std::vector<Side> sides = finder_.sides_of(patch);
      for (const Side& side : sides) marks[side].push_back(count(physicals_));
      if (sides.empty()) {
        left_out_.push_back(patch.name);
      } else {
        physicals_.push_back({dimension_ - 1, patch.name, patch.number});
      }
    }
    for (Index k = 0; k < 2 * count(file_.periodic); ++k) {
      Patch half;
      for (const auto& [a, b] : file_.periodic[k / 2].points) half.points.push_back(k % 2 ? b : a);
      for (const Side& side : finder_.sides_of(half)) marks[side].push_back(kFirstSideMark + k);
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
    Lists members;
    const Index first = count(physicals_);
    for (const Region& region : file_.regions) {
      members.push_back(region.cells);
      physicals_.push_back({dimension_, region.name, region.number});
    }
    const Lists regions = transpose(members, mesh_.cell_count());
    const Index unnamed = count(physicals_);
    std::map<std::pair<int, bool>, std::optional<GmshElement>> forms;
    std::vector<Index> marks;
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      marks.clear();
      for (const Index region : regions[cell]) marks.push_back(first + region);
      // Solvers skip elements that are in no group, and PyFR looks for this name.
      if (marks.empty() && count(physicals_) == unnamed)
        physicals_.push_back({dimension_, "fluid", 0});
      if (marks.empty()) marks.push_back(unnamed);
      const auto [entry, is_new] = forms.try_emplace({mesh_.kinds[cell], is_mirrored(cell)});
      if (is_new) entry->second = as_gmsh(mesh_.element(cell), is_mirrored(cell));
      add(entity(dimension_, marks), entry->second, mesh_.cells[cell]);
    }
  }

  /// The file's own numbers are kept, since MFEM and Nektar++ go by them.
  void number_physicals() {
    std::set<std::pair<int, std::int64_t>> taken;
    std::set<std::int64_t> numbers;
    for (Physical& physical : physicals_) {
      const bool fits = physical.number > 0 && physical.number <= std::numeric_limits<int>::max();
      if (!fits || !taken.emplace(physical.dimension, physical.number).second) physical.number = 0;
      numbers.insert(physical.number);
    }
    std::int64_t next = 0;
    for (Physical& physical : physicals_) {
      while (physical.number == 0) physical.number = numbers.insert(++next).second ? next : 0;
    }
  }

  void append_entities(std::string& out) {
    out += "$Entities\n";
    append_line(out, 0, entity_counts_[1], entity_counts_[2], entity_counts_[3]);
    tags_.assign(points_.size(), 0);
    for (auto& [key, entity] : entities_) {
      Eigen::AlignedBox3d box;
      for (const auto& [code, block] : entity.blocks) {
        for (const Index point : block.values) {
          box.extend(points_[point]);
          if (std::exchange(tags_[point], 1) == 0) entity.points.push_back(point);
        }
      }
      make_set(entity.points);
      const auto groups =
          std::lower_bound(entity.marks.begin(), entity.marks.end(), kFirstSideMark);
      append_line(out, entity.tag, box.min().x(), box.min().y(), box.min().z(), box.max().x(),
                  box.max().y(), box.max().z(), groups - entity.marks.begin());
      out.pop_back();
      for (auto mark = entity.marks.begin(); mark != groups; ++mark)
        out += text(' ', physicals_[*mark].number);
      out += " 0\n";
    }
    out += "$EndEntities\n";
    for (Index& tag : tags_) tag = tag != 0 ? ++node_count_ : 0;
  }

  void append_nodes(std::string& out) const {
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
    append_line(out, blocks, elements, 1, elements);
    for (const auto& [key, entity] : entities_) {
      for (const auto& [code, block] : entity.blocks) {
        check_cancelled();
        append_line(out, entity.dimension, entity.tag, code, block.size());
        for (Index k = 0; k < block.size(); ++k) {
          append_integer(++next, out);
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
      append_line(links, 16, m(0, 0), m(0, 1), m(0, 2), m(0, 3), m(1, 0), m(1, 1), m(1, 2), m(1, 3),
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
  fs::path output_;
  int dimension_;
  SideFinder finder_;
  std::vector<Physical> physicals_;
  std::map<std::pair<int, std::vector<Index>>, Entity> entities_;
  std::array<int, 4> entity_counts_{};
  std::vector<Index> tags_;  // for each point; 0 if it is left out
  Index node_count_ = 0;
  std::vector<std::string> left_out_, warnings_;
};

}  // namespace

Written write_gmsh(const SolverMesh& mesh, const Points& points, const Orientation& orientation,
                   const fs::path& output) {
  return Writer(mesh, points, orientation, output).write();
}

}  // namespace rbfmesh::formats
