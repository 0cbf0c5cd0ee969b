#include "Formats/mesh/attachments.h"

#include <algorithm>

#include "Core/mesh/adjacency.h"
#include "Core/support/parallel.h"

namespace rbfmesh::formats {

ChosenAttachments choose_attachments(const Mesh& mesh, const Mesh& shells, const Lists& beams,
                                     const Flags& is_elsewhere) {
  ChosenAttachments chosen;
  if (shells.cell_count() + beams.size() == 0) return chosen;
  const Lists cells = point_cells(mesh);
  const auto is_borrowed = [&](Index point) {
    return !is_elsewhere.empty() && is_elsewhere[point];
  };
  const auto share_a_cell = [&](Index a, Index b) {
    return a == b || is_borrowed(a) || is_borrowed(b) ||
           std::find_first_of(cells[a].begin(), cells[a].end(), cells[b].begin(), cells[b].end()) !=
               cells[a].end();
  };
  const auto rides = [&](Span<Index> nodes, int corners) {
    bool found = std::none_of(nodes.begin(), nodes.end(),
                              [&](Index p) { return cells[p].empty() && !is_borrowed(p); });
    for (int k = 0; found && k < corners; ++k)
      found = share_a_cell(nodes[k], nodes[(k + 1) % corners]);
    return found;
  };

  Attachments& kept = chosen.attachments;
  std::vector<Index> numbers(mesh.point_count(), kNone), renumbered;
  const auto take = [&](Span<Index> nodes, Index origin) -> Span<Index> {
    renumbered.clear();
    for (const Index point : nodes) {
      if (numbers[point] == kNone) {
        numbers[point] = count(kept.mesh_points);
        kept.mesh_points.push_back(point);
        kept.shells.points.push_back(mesh.points[point]);
      }
      renumbered.push_back(numbers[point]);
    }
    chosen.origins.push_back(origin);
    return renumbered;
  };
  for (Index cell = 0; cell < shells.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    if (!rides(shells.cells[cell], shells.side_count(cell)))
      kept.shells.add_cell(shells.elements[shells.kinds[cell]], take(shells.cells[cell], cell));
  }
  for (Index beam = 0; beam < beams.size(); ++beam) {
    // One whose ends are one node is no beam, but a mark or a spring.
    const Span<Index> nodes = beams[beam];
    if (nodes[0] != nodes[nodes.size() - 1] && !rides(nodes, count(nodes)))
      kept.beams.push_back(take(nodes, shells.cell_count() + beam));
  }
  return chosen;
}

}  // namespace rbfmesh::formats
