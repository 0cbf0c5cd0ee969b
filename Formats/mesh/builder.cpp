#include "Formats/mesh/builder.h"

#include <algorithm>

#include "Formats/io/input_file.h"
#include "Formats/io/large_arrays.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {

int core_side(Shape shape, int number, const SideNumbering& numbering) {
  if (dimension(shape) == 2 || shape == Shape::Polyhedron) return number;
  std::vector<std::string_view> faces;
  split(shape == Shape::Tetrahedron  ? numbering.tetrahedron
        : shape == Shape::Hexahedron ? numbering.hexahedron
        : shape == Shape::Wedge      ? numbering.wedge
                                     : numbering.pyramid,
        ' ', faces);
  std::vector<int> wanted;
  for (const char digit : faces[number]) wanted.push_back(digit - '0');
  const auto& sides = topology(shape).sides;
  for (int side = 0; side < count(sides); ++side) {
    if (std::is_permutation(wanted.begin(), wanted.end(), sides[side].begin(), sides[side].end()))
      return side;
  }
  return kNone;
}

void Group::add_face(Span<Index> corners) {
  patch.faces.push_back(corners);
  patch.points.insert(patch.points.end(), corners.begin(), corners.end());
}

void MeshBuilder::reserve(int dimension, Index cells, int nodes_each) {
  Mesh& mesh = cells_[dimension];
  reserve_more(mesh.cells.values, static_cast<std::size_t>(cells) * nodes_each);
  reserve_more(mesh.cells.offsets, cells);
  reserve_more(numbers_[dimension], cells);
}

CellRef MeshBuilder::add_cell(const CellType& type, const Index* nodes, std::int64_t number) {
  Mesh& mesh = cells_[type.dimension];
  for (const int place : type.order) mesh.cells.values.push_back(nodes[place]);
  mesh.cells.offsets.push_back(static_cast<std::int64_t>(mesh.cells.values.size()));
  if (type.element) mesh.kinds.push_back(mesh.kind_of(type.element));
  numbers_[type.dimension].push_back(number);
  return {type.dimension, mesh.cell_count() - 1};
}

CellRef MeshBuilder::add_polyhedron(const Lists& faces, std::int64_t number) {
  static const Element::Pointer polyhedron = Element::linear(Shape::Polyhedron);
  Mesh& mesh = cells_[3];
  while (mesh.cell_faces.size() < mesh.cell_count()) mesh.cell_faces.push_back({});
  for (Index face = 0; face < faces.size(); ++face) {
    mesh.cell_faces.values.push_back(mesh.faces.size());
    mesh.faces.push_back(faces[face]);
  }
  mesh.cell_faces.offsets.push_back(static_cast<std::int64_t>(mesh.cell_faces.values.size()));
  std::vector<Index> nodes = faces.values;
  make_set(nodes);
  mesh.add_cell(polyhedron, nodes);
  numbers_[3].push_back(number);
  return {3, mesh.cell_count() - 1};
}

CellRef MeshBuilder::add_unoriented_polyhedron(const Lists& faces, std::int64_t number) {
  cells_[3].add_polyhedron(faces);
  numbers_[3].push_back(number);
  return {3, cell_count(3) - 1};
}

Group& MeshBuilder::group(std::string_view name) {
  const auto [entry, is_new] = names_.try_emplace(printable(name));
  if (is_new) {
    entry->second = &groups_.emplace_back();
    entry->second->patch.name = entry->first;
  }
  return *entry->second;
}

void MeshBuilder::add_side(Group& group, CellRef cell, int side) const {
  std::vector<Index> nodes;
  cells_[cell.dimension].side_corners(cell.index, side, nodes);
  group.patch.faces.push_back(nodes);
  cells_[cell.dimension].side_nodes(cell.index, side, nodes);
  group.patch.points.insert(group.patch.points.end(), nodes.begin(), nodes.end());
}

void MeshBuilder::finish_group(Group& group, int dimension) {
  Patch& patch = group.patch;
  Region region{patch.name, patch.number, {}};
  for (const CellRef& cell : group.cells) {
    if (cell.dimension == dimension) {
      region.cells.push_back(cell.index);
      continue;
    }
    const Span<Index> all = nodes(cell);
    patch.points.insert(patch.points.end(), all.begin(), all.end());
    if (cell.dimension + 1 != dimension || cell.dimension == 0) continue;
    if (cell.dimension == 1) {
      patch.faces.push_back({all[0], all[all.size() - 1]});
    } else {
      patch.faces.push_back(Span<Index>(all.begin(), cells_[2].side_count(cell.index)));
    }
  }
  make_set(patch.points);
  make_set(region.cells);
  if (!patch.points.empty()) result.patches.push_back(std::move(patch));
  if (!region.cells.empty() && dimension > 1) result.regions.push_back(std::move(region));
}

int MeshBuilder::highest_dimension() const {
  int dimension = 3;
  while (dimension > 0 && cell_count(dimension) == 0) --dimension;
  return dimension;
}

std::string MeshBuilder::lack_of_cells() const {
  return text("the file ends with no ",
              result.points().empty() ? "nodes" : "solid, shell or beam elements",
              " found. It is cut short, or holds no ", result.format, " mesh.");
}

void MeshBuilder::keep_free_standing(int dimension) {
  if (cell_count(1) + (dimension == 3 ? cell_count(2) : 0) == 0) return;
  Flags used(result.points().size(), 0);
  for (const Index point : result.mesh.cells.values) used[point] = 1;
  const auto stands_free = [&](Span<Index> nodes) {
    return std::any_of(nodes.begin(), nodes.end(), [&](Index point) { return !used[point]; });
  };
  const Mesh& faces = cells_[2];
  for (Index cell = 0; dimension == 3 && cell < faces.cell_count(); ++cell) {
    if (stands_free(faces.cells[cell]))
      result.shells.add_cell(faces.elements[faces.kinds[cell]], faces.cells[cell]);
  }
  for (const Index point : result.shells.cells.values) used[point] = 1;
  for (Index line = 0; line < cell_count(1); ++line) {
    if (stands_free(cells_[1].cells[line])) result.beams.push_back(cells_[1].cells[line]);
  }
}

SolverMesh MeshBuilder::finish(const InputFile& file, Lower lower) {
  if (highest_dimension() == 0) file.fail(file.content().size(), lack_of_cells());
  return finish(file.path(), lower);
}

SolverMesh MeshBuilder::finish(const fs::path& path, Lower lower) {
  const int dimension = highest_dimension();
  if (dimension == 0) refuse(path, lack_of_cells());
  for (Index point = 0; point < count(result.points()); ++point) {
    if (!is_usable(result.points()[point])) {
      refuse(path, text("node ", result.node_numbers[point],
                        " is not at a usable position: ", place(result.points()[point]), '.'));
    }
  }
  for (Group& group : groups_) finish_group(group, dimension);
  if (dimension > 1) {
    cells_[dimension].points = std::move(result.mesh.points);
    result.mesh = std::move(cells_[dimension]);
    result.cell_numbers = std::move(numbers_[dimension]);
  }
  if (lower == Lower::Elements && dimension == 3) result.shells = std::move(cells_[2]);
  if (lower == Lower::Elements || dimension == 1) result.beams = std::move(cells_[1].cells);
  if (lower == Lower::Either && dimension > 1) keep_free_standing(dimension);
  result.path = path;
  return std::move(result);
}

}  // namespace rbfmesh::formats
