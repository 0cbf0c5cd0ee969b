#include "Core/curving/interfaces.h"

#include <algorithm>
#include <functional>

#include "Core/mesh/adjacency.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

bool Candidates::has_interfaces() const {
  return std::find(is_interface.begin(), is_interface.end(), 1) != is_interface.end();
}

Candidates find_candidates(const Mesh& mesh, const Partition& partition, const Boundary& boundary) {
  const std::vector<Index>& regions = mesh.regions;
  const bool differ =
      std::adjacent_find(regions.begin(), regions.end(), std::not_equal_to<>()) != regions.end();
  if (!partition.any(differ)) return {boundary, Flags(boundary.facet_count(), 0)};

  const Lists neighbours = side_neighbours(mesh, point_cells(mesh));
  Lists parted = neighbours;
  for (Index cell = 0; differ && cell < mesh.cell_count(); ++cell) {
    for (auto k = parted.offsets[cell]; k < parted.offsets[cell + 1]; ++k) {
      Index& other = parted.values[k];
      if (other != kNone && regions[cell] < regions[other]) other = kNone;
    }
  }
  Candidates all{find_boundary(mesh, parted, partition), {}};
  for (Index facet = 0; facet < all.facets.facet_count(); ++facet) {
    const Index cell = all.facets.cells[facet];
    if (cell != kNone)
      all.is_interface.push_back(neighbours[cell][all.facets.sides[facet]] != kNone);
  }
  all.is_interface = all_gather(partition.ranks(), std::move(all.is_interface));
  return all;
}

void face_interfaces(const Target& target, Wall& wall) {
  const auto turn = [&](Index facet) {
    if (!wall.is_interface[facet]) return;
    const Points ways{wall.normals[facet], -wall.normals[facet]};
    const std::optional<Foot> foot =
        target.on_surface(wall.centre(facet), ways, 0.1, target.size() / 4);
    if (foot && foot->direction.dot(ways[0]) < 0) wall.normals[facet] = ways[1];
  };
  parallel_for(wall.facet_count(), turn, 128);
}

Candidates without_idle_interfaces(const Wall& wall, const Coverage& coverage) {
  const Flags covered = covered_patches(wall, coverage);
  const Boundary& all = wall.boundary;
  Candidates kept{{all.points, all.keys, all.mesh_points, {}, {}, {}, {}, {}, {}}, {}};
  Boundary& facets = kept.facets;
  std::vector<Index> numbers(all.facet_count(), kNone);
  for (Index facet = 0; facet < all.facet_count(); ++facet) {
    if (wall.is_interface[facet] && !covered[wall.patches.of_facet[facet]]) continue;
    numbers[facet] = facets.facet_count();
    facets.corners.push_back(all.corners[facet]);
    facets.nodes.push_back(all.nodes[facet]);
    facets.cells.push_back(all.cells[facet]);
    facets.sides.push_back(all.sides[facet]);
    kept.is_interface.push_back(wall.is_interface[facet]);
  }
  for (Index s = 0; s < all.simplices.size(); ++s) {
    if (numbers[all.simplex_facets[s]] == kNone) continue;
    facets.simplices.push_back(all.simplices[s]);
    facets.simplex_facets.push_back(numbers[all.simplex_facets[s]]);
  }
  return kept;
}

}  // namespace rbfmesh
