#include "Core/mesh/mesh.h"

#include <algorithm>
#include <limits>
#include <map>

#include "Core/support/error.h"

namespace rbfmesh {
namespace {

struct EdgeUse {
  Index face;
  bool forward;
};

/// For each face of a closed surface, whether it runs against the first of its shell.
Flags reversed_faces(const Lists& loops) {
  std::map<std::pair<Index, Index>, std::vector<EdgeUse>> uses;
  for (Index face = 0; face < loops.size(); ++face) {
    const Span<Index> loop = loops[face];
    if (loop.size() < 3) throw InvalidInput("A polyhedron has a face of fewer than three points.");
    for (std::size_t k = 0; k < loop.size(); ++k) {
      const Index a = loop[k], b = loop[(k + 1) % loop.size()];
      if (a != b) uses[std::minmax(a, b)].push_back({face, a < b});
    }
  }
  std::vector<std::vector<std::pair<Index, bool>>> across(loops.size());
  for (const auto& [edge, faces] : uses) {
    if (faces.size() % 2 != 0) throw InvalidInput("The faces of a polyhedron do not close.");
    if (faces.size() != 2) continue;
    const bool clash = faces[0].forward == faces[1].forward;
    across[faces[0].face].emplace_back(faces[1].face, clash);
    across[faces[1].face].emplace_back(faces[0].face, clash);
  }
  Flags reversed(loops.size(), 0), seen(loops.size(), 0);
  for (Index start = 0; start < loops.size(); ++start) {
    std::vector<Index> stack{start};
    seen[start] = 1;
    while (!stack.empty()) {
      const Index face = stack.back();
      stack.pop_back();
      for (const auto& [other, clash] : across[face]) {
        if (seen[other]) continue;
        seen[other] = 1;
        reversed[other] = (reversed[face] != 0) != clash;
        stack.push_back(other);
      }
    }
  }
  return reversed;
}

void validate_cell(const Mesh& mesh, Index cell) {
  if (mesh.kinds[cell] >= mesh.elements.size()) {
    throw InvalidInput(text("Cell ", cell, " has no element. Add cells with Mesh::add_cell."));
  }
  const Element& element = mesh.element(cell);
  const Span<Index> nodes = mesh.cells[cell];
  const bool complete = is_polytope(element.shape()) ? count(nodes) > dimension(element.shape())
                                                     : nodes.size() == element.nodes().size();
  const bool has_faces = element.shape() != Shape::Polyhedron ||
                         (cell < mesh.cell_faces.size() && !mesh.cell_faces[cell].empty());
  if (!complete || !has_faces) {
    throw InvalidInput(text("Cell ", cell, " has ", nodes.size(),
                            " points, which does not fit its type. Repair the connectivity."));
  }
  for (const Index node : nodes) {
    if (node >= 0 && node < mesh.point_count()) continue;
    throw InvalidInput(text("Cell ", cell, " uses point ", node, ", but the mesh has ",
                            mesh.point_count(), " points. Repair the connectivity."));
  }
}

}  // namespace

int Mesh::dimension() const {
  return elements.empty() ? 0 : rbfmesh::dimension(elements.front()->shape());
}

bool Mesh::is_simplicial() const {
  return std::all_of(elements.begin(), elements.end(),
                     [](const Element::Pointer& element) { return element->is_simplex(); });
}

std::uint16_t Mesh::kind_of(const Element::Pointer& element) {
  const auto kind = std::find(elements.begin(), elements.end(), element) - elements.begin();
  if (kind > std::numeric_limits<std::uint16_t>::max()) {
    throw InvalidInput(
        "The mesh has too many kinds of cell. Share one Element between equal cells.");
  }
  if (kind == count(elements)) elements.push_back(element);
  return static_cast<std::uint16_t>(kind);
}

void Mesh::add_cell(const Element::Pointer& element, Span<Index> nodes) {
  kinds.push_back(kind_of(element));
  cells.push_back(nodes);
}

void Mesh::add_polyhedron(const Lists& loops) {
  if (loops.size() < 4) throw InvalidInput("A polyhedron has fewer than four faces.");
  const Flags reversed = reversed_faces(loops);
  std::vector<Index> own_faces;
  for (Index face = 0; face < loops.size(); ++face) {
    std::vector<Index> loop(loops[face].begin(), loops[face].end());
    if (reversed[face]) std::reverse(loop.begin(), loop.end());
    own_faces.push_back(faces.size());
    faces.push_back(loop);
  }
  while (cell_faces.size() < cell_count()) cell_faces.push_back({});
  cell_faces.push_back(own_faces);
  std::vector<Index> nodes = loops.values;
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  add_cell(Element::linear(Shape::Polyhedron), nodes);
}

int Mesh::side_count(Index cell) const {
  const Shape shape = element(cell).shape();
  if (shape == Shape::Polygon) return count(cells[cell]);
  if (shape == Shape::Polyhedron) return count(cell_faces[cell]);
  return count(topology(shape).sides);
}

void Mesh::side_corners(Index cell, int side, std::vector<Index>& out) const {
  const Shape shape = element(cell).shape();
  const Span<Index> nodes = cells[cell];
  if (shape == Shape::Polygon) {
    out.assign({nodes[side], nodes[(side + 1) % nodes.size()]});
  } else if (shape == Shape::Polyhedron) {
    const Span<Index> loop = faces[cell_faces[cell][side]];
    out.assign(loop.begin(), loop.end());
  } else {
    out.clear();
    for (const int corner : topology(shape).sides[side]) out.push_back(nodes[corner]);
  }
}

void Mesh::side_nodes(Index cell, int side, std::vector<Index>& out) const {
  if (element(cell).is_linear()) return side_corners(cell, side, out);
  out.clear();
  for (const int node : element(cell).side_nodes(side)) out.push_back(cells[cell][node]);
}

void validate(const Mesh& mesh) {
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (mesh.points[point].allFinite()) continue;
    throw InvalidInput(text("Point ", point, " of the mesh is not finite: ",
                            place(mesh.points[point]), ". Repair or remove it."));
  }
  if (count(mesh.kinds) != mesh.cell_count() ||
      (!mesh.regions.empty() && count(mesh.regions) != mesh.cell_count())) {
    throw InvalidInput("The mesh needs one kind, and one region or none, for each cell.");
  }
  for (const Element::Pointer& element : mesh.elements) {
    if (element && dimension(element->shape()) == mesh.dimension()) continue;
    throw InvalidInput("The mesh mixes 2D and 3D cells. Leave out the 2D cells.");
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) validate_cell(mesh, cell);
}

}  // namespace rbfmesh
