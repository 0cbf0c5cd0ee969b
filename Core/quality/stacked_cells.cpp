#include "Core/quality/stacked_cells.h"

#include <algorithm>

#include "Core/quality/samples.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

Overlap find_stacked_cells(const Mesh& mesh, const Lists& neighbours, const Partition& partition) {
  const auto is_stacked = [&](Index cell, Index other) {
    if (other == kNone || other == cell) return false;
    const Span<Index> back = neighbours[other], own = mesh.cells[cell], theirs = mesh.cells[other];
    // Of three cells on one side, the last names the first, which does not name it.
    return std::find(back.begin(), back.end(), cell) == back.end() ||
           (std::find(theirs.begin(), theirs.end(), own[0]) != theirs.end() &&
            std::is_permutation(own.begin(), own.end(), theirs.begin(), theirs.end()));
  };
  Flags suspect(mesh.cell_count());
  parallel_for(mesh.cell_count(), [&](Index cell) {
    suspect[cell] = partition.owns_cell(cell) &&
                    std::any_of(neighbours[cell].begin(), neighbours[cell].end(),
                                [&](Index other) { return is_stacked(cell, other); });
  });

  Overlap overlap;
  Points places;
  std::vector<Index> nodes;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int side = 0; suspect[cell] && side < count(neighbours[cell]); ++side) {
      if (!is_stacked(cell, neighbours[cell][side])) continue;
      mesh.side_nodes(cell, side, nodes);
      places.push_back(mean_of(mesh.points, nodes));
      overlap.cells.push_back(cell);
      overlap.points.insert(overlap.points.end(), nodes.begin(), nodes.end());
    }
  }
  places = all_gather(partition.ranks(), std::move(places));
  overlap.faces = count(places);
  if (!places.empty()) overlap.where = places[0];
  return overlap;
}

}  // namespace rbfmesh
