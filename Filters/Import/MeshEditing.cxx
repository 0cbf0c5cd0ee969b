#include "Filters/Import/MeshEditing.h"

#include "Core/support/parallel.h"

namespace rbfmesh::filters {
namespace {

void Append(Lists& to, const Lists& from, Index shift = 0) {
  const std::int64_t base = to.offsets.back();
  for (Index i = 1; i <= from.size(); ++i) to.offsets.push_back(base + from.offsets[i]);
  to.values.insert(to.values.end(), from.values.begin(), from.values.end());
  for (std::int64_t k = base; shift != 0 && k < to.offsets.back(); ++k) to.values[k] += shift;
}

}  // namespace

void AppendCells(Mesh& to, const Mesh& from) {
  if (from.cell_faces.size() > 0) {
    while (to.cell_faces.size() < to.cell_count()) to.cell_faces.push_back({});
    Append(to.cell_faces, from.cell_faces, to.faces.size());
    Append(to.faces, from.faces);
  }
  Append(to.cells, from.cells);
  std::vector<std::uint16_t> kinds;
  for (const Element::Pointer& element : from.elements) kinds.push_back(to.kind_of(element));
  for (const std::uint16_t kind : from.kinds) to.kinds.push_back(kinds[kind]);
}

Lists FacesOf(const Mesh& mesh, Index cell) {
  Lists loops;
  for (const Index face : mesh.cell_faces[cell]) loops.push_back(mesh.faces[face]);
  return loops;
}

void KeepCells(Mesh& mesh, const Flags& keep) {
  Mesh kept;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 4096 == 0) check_cancelled();
    if (!keep[cell]) continue;
    if (mesh.element(cell).shape() == Shape::Polyhedron) {
      kept.add_polyhedron(FacesOf(mesh, cell));
    } else {
      kept.add_cell(mesh.elements[mesh.kinds[cell]], mesh.cells[cell]);
    }
  }
  kept.points = std::move(mesh.points);
  mesh = std::move(kept);
}

Flags UsedPoints(const Mesh& mesh, const Flags& skip) {
  Flags used(mesh.point_count(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!skip.empty() && skip[cell]) continue;
    for (const Index point : mesh.cells[cell]) used[point] = 1;
  }
  return used;
}

}  // namespace rbfmesh::filters
